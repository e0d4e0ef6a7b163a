#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that read, convert and describe ground motions.
void add_motion_commands(const Command& program);

void add_init_command(const Command& program);

}  // namespace eccentra::cli
