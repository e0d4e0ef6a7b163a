#include "cli/buildings/commands.hpp"

namespace eccentra::cli {

void add_building_commands(const Command& program) {
  const Command building = program.subcommand("building", "Analyse one multi-storey building from a file");
  add_modes_command(building);
  add_static_command(building);
  add_eccentricity_command(building);
  add_building_spectrum_command(building);
  add_building_history_command(building);
  add_indices_command(program);
}

}  // namespace eccentra::cli
