#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that read, convert and describe ground motions.
void add_motion_commands(const Command& program);

void add_init_command(const Command& program);
void add_spectrum_command(const Command& program);
void add_records_info_command(const Command& records);
void add_records_fetch_command(const Command& records);
void add_records_convert_command(const Command& records);

}  // namespace eccentra::cli
