#include "cli/motions/commands.hpp"

namespace eccentra::cli {

void add_motion_commands(const Command& program) {
  add_init_command(program);
  add_spectrum_command(program);
  const Command records = program.subcommand("records", "Describe, convert or fetch ground motions");
  add_records_info_command(records);
  add_records_convert_command(records);
  add_records_fetch_command(records);
}

}  // namespace eccentra::cli
