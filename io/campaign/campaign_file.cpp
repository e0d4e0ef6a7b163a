#include "io/campaign/campaign_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <utility>

#include <functional>
#include "engine/campaign/preflight.hpp"
#include "engine/motions/pairs.hpp"
#include "io/campaign/campaign_tables.hpp"
#include "io/results/results_file.hpp"
#include "io/text/toml_value.hpp"
#include "records/files/bytes.hpp"
#include "records/rotation.hpp"
#include "records/text/encoding.hpp"
#include "records/text/strings.hpp"
#include "support/mention.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace campaign_file {

constexpr std::size_t most_campaign_bytes = 16'000'000;

/// Sets `target` from the text of `value`, if there is one.
template <class Target, class Parse>
void parse_into(Target& target, const std::optional<TomlValue>& value, Parse parse) {
  if (!value) return;
  const std::string text = value->text();
  value->blame([&] { target = parse(text); });
}

std::optional<int> read_substeps(const TomlValue& value) {
  if (!value.is_text()) {
    const std::int64_t count = value.whole_number();
    if (count < 1 || count > INT_MAX)
      value.fail(fmt::format(R"(substeps is {}; give a small count from 1 up, or "auto")", count));
    return static_cast<int>(count);
  }
  if (value.text() != "auto")
    value.fail(R"(substeps must be a whole number, or "auto" to meet the tolerance)");
  return std::nullopt;
}

SolverSettings read_solver(const TomlValue& table, const Family& family) {
  table.allow_only(
      {"method", "tolerance", "interpolation", "precision", "substeps", "beta", "gamma", "bank"});
  SolverSettings settings = family.about().solver;
  if (family.about().newmark_implied && (table.find("substeps") || table.find("beta") || table.find("gamma")))
    settings.method = Method::newmark;
  parse_into(settings.method, table.find("method"), parse_method);
  table.find("method").value_or(table).blame([&] { family.validate_solver(settings, {}); });
  parse_into(settings.interpolation, table.find("interpolation"), parse_interpolation);
  // Checking after each key puts a fault at the line that brings it.
  const auto set = [&](const char* key, const std::function<void(const TomlValue&)>& assign) {
    const auto value = table.find(key);
    if (!value) return;
    assign(*value);
    value->blame([&] { validate(settings); });
  };
  set("tolerance", [&](const TomlValue& value) { settings.tolerance = value.number(); });
  set("precision", [&](const TomlValue& value) { parse_into(settings.precision, value, parse_precision); });
  set("substeps", [&](const TomlValue& value) { settings.substeps = read_substeps(value); });
  set("bank", [&](const TomlValue& value) { parse_into(settings.bank, value, parse_bank); });
  set("beta", [&](const TomlValue& value) { settings.beta = value.number(); });
  set("gamma", [&](const TomlValue& value) { settings.gamma = value.number(); });
  table.blame([&] { validate(settings); });
  return settings;
}

/// Those that [output] names, with the statuses and the estimate that go with them.
std::vector<Quantity> read_variables(const TomlValue& list, const Description& about) {
  std::vector<std::string> known;
  std::vector<std::string> kept;
  for (const Variable& variable : about.variables) {
    known.push_back(variable.quantity.name);
    if (variable.kept == Variable::Kept::always) kept.push_back(known.back());
  }
  if (list.items().empty()) list.fail("variables is empty, so nothing would be kept; " + suggest("", known));
  for (const TomlValue& item : list.items()) {
    const std::string name = item.text();
    if (about.position(name) == known.size())
      item.fail(fmt::format("unknown variable {}; {}", excerpt(name), suggest(name, known)));
    kept.insert(kept.end(), {name, about.variables[about.position(name)].status});
  }
  std::vector<Quantity> variables = about.quantities();
  std::erase_if(variables,
                [&](const Quantity& variable) { return std::ranges::count(kept, variable.name) == 0; });
  return variables;
}

void read_output(const TomlValue& table, Campaign& campaign) {
  table.allow_only({"variables", "precision"});
  if (const auto list = table.find("variables"))
    campaign.variables = read_variables(*list, family_of(campaign)->about());
  const auto precision = table.find("precision");
  if (!precision) return;
  const std::string name = precision->text();
  precision->blame([&] {
    campaign.stored_in_single = find_name("precision", name, {"double", "single"}) == 1;
    validate_storage(campaign);
  });
}

/// The campaign without its records, and its root table.
/// @param fleeting  Whether some records are arrays, which nothing can read again after the run.
std::pair<Campaign, TomlValue> read_tables(std::string content, const std::filesystem::path& path,
                                           const Warn& warn, bool fleeting = false) {
  Campaign campaign{.path = path, .text = decode_text(std::move(content))};
  const TomlValue root =
      TomlValue::parse(campaign.text, path.empty() ? "campaign" : printable(path.string()));
  if (root.find("storey"))
    root.fail("this is a building, not a campaign; use " + mention::command("building"));
  root.allow_only({"model", "grid", "records", "solver", "output", "collapse", "uncertainty", "rotation"});
  const auto family = read_family(root, path.parent_path(), warn);
  campaign.model = as_model(family);
  campaign.grid = read_grid(root.require("grid", ""), *family, warn);
  const auto solver = root.find("solver");
  campaign.solver = solver ? read_solver(*solver, *family) : family->about().solver;
  for (const Variable& variable : family->about().variables)
    if (fleeting || variable.kept != Variable::Kept::on_request)
      campaign.variables.push_back(variable.quantity);
  if (const auto output = root.find("output")) read_output(*output, campaign);
  const TomlValue records =
      root.require("records", R"([records] with files = ["motions/"] or suite = "starter")");
  check_records_table(records);
  if (const auto rotation = root.find("rotation")) {
    if (!family->setup().has_axis("base_width"))
      rotation->fail(
          "a rotation moves the edges by the base's width; add base_width = <metres> under [grid]");
    check_rotation_table(*rotation, records);
  }
  return {std::move(campaign), root};
}

}  // namespace campaign_file
}  // namespace

std::string read_campaign_text(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) && is_hdf5_file(path))
    throw InputError(printable(path.string()), "this is a results file, not a campaign; name the .toml file");
  return read_file(path, printable(path.string()), campaign_file::most_campaign_bytes);
}

Campaign read_campaign(const std::filesystem::path& path, const Warn& warn) {
  return parse_campaign(read_campaign_text(path), path, warn);
}

Campaign parse_campaign(std::string content, const std::filesystem::path& path, const Warn& warn,
                        std::vector<Record> arrays) {
  auto tables = campaign_file::read_tables(std::move(content), path, warn, !arrays.empty());
  Campaign& campaign = tables.first;
  const TomlValue table = tables.second.require("records", "");
  const auto first_rotation = std::stable_partition(arrays.begin(), arrays.end(), std::not_fn(is_rotation));
  std::vector<Record> rotations(std::make_move_iterator(first_rotation),
                                std::make_move_iterator(arrays.end()));
  arrays.erase(first_rotation, arrays.end());
  campaign.records = open_records_table(table, path.parent_path(), std::move(arrays), warn);
  const auto family = family_of(campaign);
  if (family->about().components == 2)
    table.blame([&] { campaign.records = pair_records(campaign.records, warn); });
  if (family->setup().has_axis("base_width")) {
    campaign.records =
        open_rotations(campaign.records, tables.second, path.parent_path(), std::move(rotations), warn);
  } else if (!rotations.empty()) {
    table.fail(
        "some arrays are rotations, which move the edges by the base's width; add base_width = <metres> "
        "under [grid]");
  }
  return std::move(campaign);
}

Campaign parse_campaign_without_records(std::string content, const std::filesystem::path& path,
                                        const Warn& warn) {
  return campaign_file::read_tables(std::move(content), path, warn).first;
}

}  // namespace eccentra
