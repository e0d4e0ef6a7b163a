#include "io/campaign/campaign_tables.hpp"

#include <algorithm>

#include "engine/models/catalogue.hpp"
#include "io/provisions/provision_table.hpp"

namespace eccentra {
namespace {

/// The key under [model] that names files of the user's own provisions.
constexpr const char* provision_files_key = "provisions";

/// The options that stand for the provision that a [model] table names; none if it names none.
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

  ModelOptions options = design_options(*provision, asked == "true");
  for (const auto& option : options)
    if (const auto given = table.find(option.first);
        given && option.first != "provision" && option.first != "accidental")
      given->fail("the provision settles " + option.first + "; keep one of the two");
  return options;
}

/// Checks a value where its line is known, and keeps its spelling.
void take_option(const TomlValue& value, const OptionDeclaration& option, ModelOptions& options) {
  const std::string& spelling = options[option.name] = value.spelling();
  FamilyOptions unused;
  value.blame([&] { option.value.read(option.name, spelling, unused); });
}

void read_collapse(const TomlValue& table, std::vector<OptionDeclaration> known, ModelOptions& options) {
  std::erase_if(known, [](const OptionDeclaration& option) { return option.collapse_key.empty(); });
  if (known.empty())
    table.fail(R"(an elastic model cannot collapse; remove [collapse], or use kind = "inelastic-plan")");
  std::vector<std::string> keys(known.size());
  std::ranges::transform(known, keys.begin(), &OptionDeclaration::collapse_key);
  table.allow_only(keys);
  options[search_option] = "true";
  for (const OptionDeclaration& option : known)
    if (const auto value = table.find(option.collapse_key)) {
      if (options.contains(option.name))
        value->fail("[model] gives this already, as " + option.name + "; keep one of the two");
      take_option(*value, option, options);
    }
}

}  // namespace

std::shared_ptr<const Family> read_family(const TomlValue& table, const TomlValue& grid,
                                          const std::filesystem::path& folder, const Warn& warn,
                                          const std::optional<TomlValue>& collapse) {
  const TomlValue kind_value = table.require("kind", R"(kind = "disc")");
  const std::string kind = kind_value.text();
  std::vector<OptionDeclaration> known;
  kind_value.blame([&] { known = option_declarations(find_kind(kind).traits); });

  std::vector<std::string> keys{"kind"};
  for (const OptionDeclaration& option : known)
    if (!option.name.starts_with(search_option)) keys.push_back(option.name);
  if (std::count(keys.begin(), keys.end(), "provision") > 0) keys.emplace_back(provision_files_key);
  table.allow_only(keys);
  ModelSetup setup{named_provision_options(table, folder, warn), grid.keys()};
  for (const OptionDeclaration& option : known)
    if (const auto value = table.find(option.name); value && !setup.options.contains(option.name))
      take_option(*value, option, setup.options);
  if (collapse) read_collapse(*collapse, known, setup.options);

  std::shared_ptr<const Family> family;
  table.blame([&] { family = make_family(kind, setup); });
  return family;
}

}  // namespace eccentra
