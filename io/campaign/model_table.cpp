#include "io/campaign/campaign_tables.hpp"

#include <algorithm>
#include <map>

#include "engine/models/catalogue.hpp"
#include "engine/models/yielding_model.hpp"
#include "io/provisions/provision_table.hpp"

namespace eccentra {
namespace {

/// Adds the options that the [collapse] table stands for. Its limits are those that [model] may give too.
void read_collapse(const TomlValue& table, const std::vector<OptionRule>& rules, ModelOptions& options) {
  const std::string prefix(collapse_option);
  if (std::ranges::count(rules, prefix, &OptionRule::name) == 0)
    table.fail(R"(an elastic model cannot collapse; remove [collapse], or use kind = "inelastic-plan")");
  const std::map<std::string, std::string> limits{
      {"ductility", "collapse_ductility"}, {"drift", "collapse_drift"}, {"yield_drift", "yield_drift"}};
  table.allow_only({"ductility", "drift", "yield_drift", "tolerance", "highest", "curves"});
  options[prefix] = "true";
  for (const std::string& key : table.keys()) {
    const TomlValue value = table.require(key, "");
    const std::string name = limits.contains(key) ? limits.at(key) : prefix + key;
    if (!options.try_emplace(name, value.spelling()).second)
      value.fail("[model] gives this already, as " + name + "; keep one of the two");
    value.blame([&] { std::ranges::find(rules, name, &OptionRule::name)->check(options.at(name)); });
  }
}

}  // namespace

std::shared_ptr<const Model> read_model(const TomlValue& table, const TomlValue& grid,
                                        const std::filesystem::path& folder, const Warn& warn,
                                        const std::optional<TomlValue>& collapse) {
  const TomlValue kind_value = table.require("kind", R"(kind = "disc")");
  const std::string kind = kind_value.text();
  std::vector<OptionRule> rules;
  kind_value.blame([&] { rules = option_rules(kind); });

  std::vector<std::string> keys{"kind"};
  for (const OptionRule& rule : rules)
    if (!rule.name.starts_with(collapse_option)) keys.push_back(rule.name);
  if (std::count(keys.begin(), keys.end(), "provision") > 0) keys.emplace_back(provision_files_key);
  table.allow_only(keys);
  ModelSetup setup{named_provision_options(table, folder, warn), grid.keys()};
  for (const OptionRule& rule : rules) {
    const auto value = table.find(rule.name);
    if (!value || setup.options.contains(rule.name)) continue;
    const std::string& spelling = setup.options[rule.name] = value->spelling();
    value->blame([&] { rule.check(spelling); });
  }
  if (collapse) read_collapse(*collapse, rules, setup.options);

  std::shared_ptr<const Model> model;
  table.blame([&] { model = make_model(kind, setup); });
  return model;
}

ModelOptions named_provision_options(const TomlValue& table, const std::filesystem::path& folder,
                                     const Warn& warn) {
  const auto name = table.find("provision");
  const auto file_list = table.find(provision_files_key);
  if (!name) {
    if (file_list)
      file_list->fail(
          R"(provisions only lists files; choose one of their provisions with provision = "NAME")");
    return {};
  }
  std::vector<std::filesystem::path> files;
  if (file_list)
    for (const TomlValue& file : file_list->items()) files.push_back(folder / file.text());
  const std::vector<Provision> known = read_provisions(files);

  const auto accidental = table.find("accidental");
  const std::string asked = accidental ? accidental->spelling() : "false";
  if (asked != "true" && asked != "false")
    accidental->fail(
        "with a provision, accidental is true or false: whether to design for the provision's own");
  const std::string wanted = name->text();
  const Provision* provision = nullptr;
  name->blame([&] { provision = &find_provision(known, wanted); });
  if (!provision->confirmed) warn(name->place() + ": " + unconfirmed_provision);

  ModelOptions options = StrengthDesign::options_for(*provision, asked == "true");
  for (const auto& option : options)
    if (const auto given = table.find(option.first);
        given && option.first != "provision" && option.first != "accidental")
      given->fail("the provision settles " + option.first + "; keep one of the two");
  return options;
}

}  // namespace eccentra
