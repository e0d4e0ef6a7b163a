#include "cli/motions/commands.hpp"

namespace eccentra::cli {

void add_motion_commands(const Command& program) { add_init_command(program); }

}  // namespace eccentra::cli
