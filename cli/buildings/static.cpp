#include <algorithm>
#include <memory>

#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "report/buildings/building_output.hpp"

namespace eccentra::cli {
namespace {

ExitCode run_static(const BuildingArguments& arguments) {
  const OpenBuilding open = arguments.open();
  const std::vector<FloorLoad>& loads = open.file.required_loads();
  const ResponseGauge gauge(open.structure);
  const Displacements displacements = open.structure.solve(loads);
  const std::vector<StoreyResponse> storeys = gauge.measure(displacements, loads);
  const BuildingForces members = open.structure.member_forces(displacements);
  print(arguments.json ? static_json(gauge, storeys, members)
                       : static_text(open.file.name, open.file.building, storeys, members));
  return ExitCode::done;
}

ExitCode run_eccentricity(const BuildingArguments& arguments) {
  const OpenBuilding open = arguments.open();
  const std::vector<FloorLoad>& loads = open.file.required_loads();
  std::vector<Eccentricities> directions;
  for (const std::size_t axis : {along_x, along_y})
    if (std::any_of(loads.begin(), loads.end(),
                    [axis](const FloorLoad& load) { return load.force[axis] != 0; }))
      directions.push_back(static_eccentricities(open.structure, loads, axis));
  if (directions.empty())
    throw InputError(open.file.name,
                     "its loads have no force, and so no eccentricity; give some under x or y");
  if (std::any_of(loads.begin(), loads.end(), [](const FloorLoad& load) { return load.torque != 0; }))
    warn(
        "the torques under [loads] are left out: eccentricities are those of the forces at the mass centres");
  print(arguments.json ? eccentricity_json(open.file.building, directions)
                       : eccentricity_text(open.file.name, open.file.building, directions));
  return ExitCode::done;
}

void add_loaded_command(const Command& building, const std::string& name, const std::string& description,
                        ExitCode (*run)(const BuildingArguments&)) {
  const Command command = building.subcommand(name, description);
  const auto arguments = std::make_shared<BuildingArguments>();
  arguments->declare(command);
  command.footer("Example: eccentra building " + name + " examples/jiang-setback.toml");
  command.action([arguments, run] { return run(*arguments); });
}

}  // namespace

void add_static_command(const Command& building) {
  add_loaded_command(building, "static", "Displacements, drifts, member shears and torques under [loads]",
                     run_static);
}

void add_eccentricity_command(const Command& building) {
  add_loaded_command(building, "eccentricity", "The static eccentricities by four definitions, side by side",
                     run_eccentricity);
}

}  // namespace eccentra::cli
