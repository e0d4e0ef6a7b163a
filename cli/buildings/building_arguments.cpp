#include "cli/buildings/building_arguments.hpp"

#include "cli/console.hpp"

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
  return open_building(read_building(path, warn), model, damping, warn);
}

OpenBuilding BuildingArguments::open_elastic() const {
  OpenBuilding opened = open();
  warn_if_not_elastic(opened, warn);
  return opened;
}

ExitCode BuildingArguments::show(const Findings& findings) const {
  print(json ? findings.json : findings.text);
  return ExitCode::done;
}

void declare_shaking(const Command& command, ShakingRequest& request) {
  command.option("--direction", request.direction, "Of the shaking; by default y").one_of({"x", "y"});
  command.option("--angle DEGREES", request.angle, "The same in degrees, anticlockwise from x");
  command.flag("--pairs", request.pairs, "Apply the two horizontals of each recording together");
}

std::shared_ptr<const RecordSet> shaking_records(const RecordArguments& arguments) {
  return arguments.given() ? arguments.open({}) : nullptr;
}

}  // namespace eccentra::cli
