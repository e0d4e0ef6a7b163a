#include "io/run/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/json.hpp"
#include "support/checksum.hpp"

namespace eccentra {
namespace {

std::string compact_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::uint64_t json_checksum(const Json& json) {
  const std::string text = compact_text(json);
  return checksum(std::as_bytes(std::span(text)));
}

Json quantity_json(const Quantity& quantity) { return {quantity.name, quantity.units, quantity.description}; }

Quantity quantity_from(const Json& json) { return {json.at(0), json.at(1), json.at(2)}; }

Json solver_json(const SolverSettings& solver) {
  return {{"method", name_of(solver.method)},
          {"tolerance", solver.tolerance},
          {"interpolation", name_of(solver.interpolation)},
          {"precision", name_of(solver.precision)},
          {"beta", solver.beta},
          {"gamma", solver.gamma},
          {"substeps", solver.substeps ? Json(*solver.substeps) : Json("auto")},
          {"bank", name_of(solver.bank)}};
}

SolverSettings solver_from(const Json& json) {
  const Json& substeps = json.at("substeps");
  return {parse_method(json.at("method").get<std::string>()),
          json.at("tolerance"),
          parse_interpolation(json.at("interpolation").get<std::string>()),
          parse_precision(json.at("precision").get<std::string>()),
          json.at("beta"),
          json.at("gamma"),
          substeps.is_number() ? std::optional(substeps.get<int>()) : std::nullopt,
          parse_bank(json.value("bank", "auto"))};
}

/// All that decides the values and their order.
Json identity_json(const ResultsHeader& header) {
  Json json{{"program_version", header.program_version},
            {"model", header.model},
            {"solver", solver_json(header.solver)}};
  if (!header.model_options.empty()) json["model_options"] = header.model_options;
  if (header.stored_in_single) json["stored_in_single"] = true;
  if (header.block_systems > 0) json["block_systems"] = header.block_systems;
  for (const Axis& axis : header.grid.axes)
    json["axes"].push_back({quantity_json(axis.quantity), axis.values});
  for (const Quantity& variable : header.variables) json["variables"].push_back(quantity_json(variable));
  for (const RecordInfo& record : header.records)
    json["records"].push_back({record.name, record.checksum, record.dt, record.samples, record.pga});
  return json;
}

ResultsHeader header_from(const Json& json) {
  ResultsHeader header{.model = json.at("model"),
                       .solver = solver_from(json.at("solver")),
                       .campaign_text = json.at("campaign_text"),
                       .campaign_path = json.at("campaign_path"),
                       .program_version = json.at("program_version"),
                       .model_options = json.value("model_options", ModelOptions{}),
                       .stored_in_single = json.value("stored_in_single", false),
                       .block_systems = json.value("block_systems", std::size_t{0})};
  for (const Json& axis : json.at("axes"))
    header.grid.axes.push_back({quantity_from(axis.at(0)), axis.at(1)});
  for (const Json& variable : json.at("variables")) header.variables.push_back(quantity_from(variable));
  const std::vector<std::string> fields = metadata_names();
  for (std::size_t r = 0; r < json.at("records").size(); ++r) {
    const Json& record = json.at("records").at(r);
    const Json& origin = json.at("origins").at(r);
    header.records.push_back({.name = record.at(0),
                              .source = origin.at(0),
                              .group = origin.at(1),
                              .processing = origin.at(2),
                              .synthetic = origin.at(3),
                              .checksum = record.at(1),
                              .dt = record.at(2),
                              .samples = record.at(3),
                              .pga = record.at(4)});
    for (std::size_t f = 0; f < fields.size() && origin.size() > 4; ++f)
      set_metadata(header.records.back().metadata, fields[f], origin.at(4).at(f).get<std::string>());
  }
  return header;
}

void describe_record_changes(const std::vector<RecordInfo>& before, const std::vector<RecordInfo>& now,
                             std::vector<std::string>& changes) {
  if (before.size() != now.size())
    changes.push_back(fmt::format("the number of records changed from {} to {}", before.size(), now.size()));
  for (std::size_t r = 0; r < std::min(before.size(), now.size()); ++r) {
    if (compact_text(before[r].name) != compact_text(now[r].name)) {
      changes.push_back(
          fmt::format("record {} changed from '{}' to '{}'", r + 1, before[r].name, now[r].name));
      return;  // the rest have probably just moved along
    }
    if (before[r].checksum != now[r].checksum)
      changes.push_back(fmt::format("the content of the record '{}' changed", now[r].name));
  }
}

}  // namespace

std::string manifest_text(const ResultsHeader& header) {
  Json json = identity_json(header);
  json["campaign_text"] = header.campaign_text;
  json["campaign_path"] = header.campaign_path;
  for (const RecordInfo& record : header.records)
    json["origins"].push_back(
        {record.source, record.group, record.processing, record.synthetic, metadata_cells(record.metadata)});
  json["checksum"] = json_checksum(json);
  return compact_text(json) + "\n";
}

std::optional<ResultsHeader> parse_manifest(const std::string& text) {
  try {
    Json json = Json::parse(text);
    const std::uint64_t stated = json.at("checksum");
    json.erase("checksum");
    if (json_checksum(json) == stated) return header_from(json);
    return std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

std::uint64_t fingerprint(const ResultsHeader& header) { return json_checksum(identity_json(header)); }

std::string describe_change(const ResultsHeader& before, const ResultsHeader& now) {
  std::vector<std::string> changes;
  const auto compare = [&](const std::string& what, const Json& was, const Json& is) {
    if (was != is)
      changes.push_back(fmt::format("{} changed from {} to {}", what, compact_text(was), compact_text(is)));
  };
  compare("the program's version", before.program_version, now.program_version);
  compare("the model", before.model, now.model);
  for (const auto& [name, spelling] : now.model_options)
    if (before.model_options.contains(name))
      compare("the model's " + name, before.model_options.at(name), spelling);
  if (before.grid.axes.size() != now.grid.axes.size()) changes.emplace_back("the grid's axes changed");
  const Json old_solver = solver_json(before.solver);
  const Json new_solver = solver_json(now.solver);
  for (const auto& item : new_solver.items())
    compare("the solver's " + item.key(), old_solver.at(item.key()), item.value());
  for (std::size_t a = 0; a < std::min(before.grid.axes.size(), now.grid.axes.size()); ++a)
    if (before.grid.axes[a] != now.grid.axes[a])
      changes.push_back(fmt::format("the grid's {} changed", now.grid.axes[a].quantity.name));
  if (before.variables != now.variables) changes.emplace_back("the variables under [output] changed");
  if (before.stored_in_single != now.stored_in_single)
    changes.emplace_back("the precision under [output] changed");
  describe_record_changes(before.records, now.records, changes);
  if (changes.empty() && before.block_systems != now.block_systems)
    changes.emplace_back("the program changed to a release that cuts the work differently");

  constexpr std::size_t most_listed = 5;
  std::string sentence;
  for (std::size_t i = 0; i < std::min(changes.size(), most_listed); ++i)
    sentence += (i > 0 ? "; " : "") + changes[i];
  if (changes.size() > most_listed)
    sentence += fmt::format("; and {} more changes", changes.size() - most_listed);
  return sentence;
}

}  // namespace eccentra
