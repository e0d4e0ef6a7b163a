#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/campaign/campaign_tables.hpp"
#include "io/provisions/provision_table.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace design_table {

/// The values that state one design, by key.
using Keys = std::map<std::string, TomlValue>;

bool is_for_any_design(std::string_view key) {
  return key == "accidental" || key == "strength_factor" || key == "equal_strength";
}

bool is_truth(const TomlValue& value) { return value.spelling() == "true" || value.spelling() == "false"; }

/// Takes what it has used out of `keys`.
ModelOptions provision_options(Keys& keys, const std::vector<Design>& known, const Warn& warn) {
  const TomlValue name = keys.extract("provision").mapped();
  const auto accidental = keys.extract("accidental");
  if (accidental && !is_truth(accidental.mapped()))
    accidental.mapped().fail(
        "with a provision, accidental is true or false: whether to design for the provision's own");
  const std::string wanted = name.text();
  std::size_t position = 0;
  name.blame([&] { position = find_name("provision", wanted, names_of(known)); });
  if (!known[position].confirmed) warn(name.place() + ": " + unconfirmed_provision);
  ModelOptions options =
      design_options(known[position], accidental && accidental.mapped().spelling() == "true");
  for (const auto& [key, value] : keys)
    if (options.contains(key)) value.fail("the provision settles " + key + "; keep one of the two");
  return options;
}

ModelOptions options_of(Keys keys, const std::vector<Design>& known, const Warn& warn) {
  ModelOptions options = keys.contains("provision") ? provision_options(keys, known, warn) : ModelOptions{};
  for (const OptionDeclaration& option : option_declarations(trait::yielding))
    if (const auto given = keys.find(option.name); given != keys.end())
      take_option(given->second, option, options);
  return options;
}

/// A design for each item of the lists among `keys`, which are equally long. Other values are of them all.
/// @param count  How many there must be, if that is known.
std::vector<Keys> spread(const Keys& keys, std::size_t count = 0) {
  for (const auto& [key, value] : keys) {
    if (!value.is_list()) continue;
    const std::size_t size = value.items().size();
    if (size == 0) value.fail(key + " is an empty list; give a value for each design, or remove it");
    if (count > 0 && size != count)
      value.fail(fmt::format(
          "{} has {} values, but there are {} designs; give one for each, or a single value without brackets",
          key, size, count));
    count = size;
  }
  std::vector<Keys> designs(std::max<std::size_t>(count, 1));
  for (const auto& [key, value] : keys) {
    const std::vector<TomlValue> items = value.items();
    for (std::size_t d = 0; d < designs.size(); ++d) designs[d].emplace(key, items[value.is_list() ? d : 0]);
  }
  return designs;
}

/// The provisions, and then the formulas.
std::vector<Keys> spread_both(const Keys& keys, const Warn& warn) {
  Keys formulas = keys;
  Keys shared;
  std::vector<Keys> designs = spread({{"provision", formulas.extract("provision").mapped()}});
  for (const auto& [key, value] : keys)
    if (is_for_any_design(key)) shared.insert(formulas.extract(key));
  std::ranges::move(spread(formulas), std::back_inserter(designs));
  std::vector<Keys> others = spread(shared, designs.size());
  for (std::size_t d = 0; d < designs.size(); ++d) {
    Keys& design = designs[d];
    design.merge(others[d]);
    const auto accidental = design.find("accidental");
    if (accidental == design.end() || design.contains("provision") == is_truth(accidental->second)) continue;
    if (accidental->second.spelling() != "false" && accidental->second.spelling() != "0") {
      if (shared.at("accidental").is_list()) continue;  // a slip, which is refused later
      warn(accidental->second.place() +
           (design.contains("provision") ? ": the provisions get no accidental eccentricity"
                                         : ": the formulas get no accidental eccentricity") +
           "; to give each design its own, write a list with true for a provision and a share for a formula");
    }
    design.erase(accidental);
  }
  return designs;
}

}  // namespace design_table
}  // namespace

ModelOptions read_design_keys(const TomlValue& model, const std::filesystem::path& folder, const Warn& warn) {
  using namespace design_table;
  Keys keys;
  for (const char* key : design_keys)
    if (const auto value = model.find(key)) keys.emplace(key, *value);
  std::vector<std::filesystem::path> files;
  if (const auto list = model.find(provision_files_key)) {
    if (!keys.contains("provision"))
      list->fail(R"(provisions only lists files; choose one of their provisions with provision = "NAME")");
    for (const TomlValue& file : list->items()) files.push_back(folder / file.text());
  }
  const std::vector<Design> known = keys.contains("provision") ? read_designs(files) : std::vector<Design>();
  if (std::ranges::none_of(keys, [](const auto& key) { return key.second.is_list(); }))
    return options_of(keys, known, warn);

  std::set<std::string> said;
  const Warn once = [&](const std::string& text) {
    if (said.insert(text).second) warn(text);
  };
  const bool both =
      keys.contains("provision") && (keys.contains("formula") || keys.contains("stiff_formula"));
  const std::vector<Keys> designs = both ? spread_both(keys, once) : spread(keys);
  ModelOptions options{{designs_option, std::to_string(designs.size())}};
  for (std::size_t d = 0; d < designs.size(); ++d)
    for (const auto& [key, spelling] : options_of(designs[d], known, once))
      options[listed_option(d + 1, key)] = spelling;
  return options;
}

}  // namespace eccentra
