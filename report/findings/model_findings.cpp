#include "report/findings/model_findings.hpp"

#include <fmt/format.h>

#include "engine/models/catalogue.hpp"
#include "io/text/json.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

Findings model_findings(const std::optional<std::string>& kind) {
  if (!kind) {
    Table kinds{"The kinds of model. Name one to see its keys."};
    Json json = Json::array();
    for (const ModelKind& one : model_kinds()) {
      kinds.rows.push_back({one.name, one.description});
      json.push_back({{"kind", one.name}, {"description", one.description}});
    }
    return {json_text(json), plain_text(kinds)};
  }
  const ModelKind& found = find_kind(*kind);
  Json json{{"kind", found.name}, {"description", found.description}, {"keys", Json::array()}};
  std::string text = fmt::format("{}: {}\n", found.name, found.description);
  const auto add = [&](const std::string& table, const std::string& name, const std::string& description,
                       const std::string& values, const std::string& fallback, const std::string& role = "") {
    json["keys"].push_back({{"table", table},
                            {"name", name},
                            {"description", description},
                            {"values", values},
                            {"default", fallback},
                            {"role", role}});
    text += fmt::format("\n[{}] {}{}\n    {}\n    values: {}\n", table, name,
                        fallback.empty() ? "" : " (" + fallback + ")", description, values);
  };
  for (const auto& [name, description, needs, value, collapse_key] : option_declarations(found.traits)) {
    if (name.starts_with(scatter_prefix)) {
      add("uncertainty", name.substr(std::string_view(scatter_prefix).size()), description, value.words,
          value.fallback);
      continue;
    }
    if (!name.starts_with(search_option)) add("model", name, description, value.words, value.fallback);
    if (!collapse_key.empty()) add("collapse", collapse_key, description, value.words, value.fallback);
  }
  constexpr std::array roles{"building", "design", "motion", "draw", "place"};
  for (const AxisDeclaration& axis : offered_axes(found.traits | trait::peaks))
    add("grid", axis.name, axis.description, axis.range.words,
        axis.required ? "required" : (std::isnan(axis.fallback) ? "" : fmt::format("{}", axis.fallback)),
        roles.at(static_cast<std::size_t>(axis.role)));
  return {json_text(json), text};
}

}  // namespace eccentra
