#include "io/campaign/model_table.hpp"

#include <algorithm>

#include "engine/models/catalogue.hpp"
#include "io/campaign/design_keys.hpp"

namespace eccentra {

std::shared_ptr<const Model> read_model(const TomlValue& table, const TomlValue& grid,
                                        const std::filesystem::path& folder, const Warn& warn) {
  const TomlValue kind_value = table.require("kind", R"(kind = "disc")");
  const std::string kind = kind_value.text();
  std::vector<OptionRule> rules;
  kind_value.blame([&] { rules = option_rules(kind); });

  std::vector<std::string> keys{"kind"};
  for (const OptionRule& rule : rules) keys.push_back(rule.name);
  if (std::count(keys.begin(), keys.end(), "provision") > 0) keys.emplace_back(provision_files_key);
  table.allow_only(keys);
  ModelSetup setup{named_provision_options(table, folder, warn), grid.keys()};
  for (const OptionRule& rule : rules) {
    const auto value = table.find(rule.name);
    if (!value || setup.options.contains(rule.name)) continue;
    const std::string& spelling = setup.options[rule.name] = value->spelling();
    value->blame([&] { rule.check(spelling); });
  }

  std::shared_ptr<const Model> model;
  table.blame([&] { model = make_model(kind, setup); });
  return model;
}

}  // namespace eccentra
