#include "cli/buildings/building_arguments.hpp"

#include <utility>

#include "cli/console.hpp"
#include "engine/buildings/model_choice.hpp"
#include "records/signal/oscillator.hpp"
#include "records/text/strings.hpp"

namespace eccentra::cli {

void BuildingArguments::declare(const Command& command) {
  command.option("building FILE.toml", path, "A building file").required();
  command.option("--model", model, "How members slope at the floors; overrides the file")
      .one_of(slope_model_names());
  command.flag("--json", json, "Print JSON, with every digit");
}

void BuildingArguments::declare_damping(const Command& command) {
  command.option("--damping RATIO", damping, "Of every mode; overrides the file, whose default is 0.05");
}

OpenBuilding BuildingArguments::open() const {
  if (damping) validate_damping(*damping);
  BuildingFile file = read_building(path, warn);
  if (damping) file.damping = *damping;
  if (model) file.building.slopes = parse_slope_model(*model);
  try {
    Structure structure(file.building);
    if (!model && !file.model_chosen)
      if (const auto caution = slope_model_caution(structure)) warn(file.name + ": " + *caution);
    return {std::move(file), std::move(structure)};
  } catch (const InputError& error) {
    throw InputError(printable(path), error.what());
  }
}

std::shared_ptr<const RecordSet> shaking_records(const RecordArguments& arguments, const BuildingFile& file) {
  return arguments.given() ? arguments.open({}) : file.open_own_records(warn);
}

}  // namespace eccentra::cli
