#include "io/campaign/design_keys.hpp"

#include "engine/models/strength.hpp"
#include "io/provisions/provision_table.hpp"

namespace eccentra {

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
