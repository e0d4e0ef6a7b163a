#include "cli/motions/commands.hpp"

namespace eccentra::cli {

void add_motion_commands(const Command& /*program*/) {}

}  // namespace eccentra::cli
