#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that run campaigns.
void add_campaign_commands(const Command& program);

void add_run_command(const Command& program);
void add_status_command(const Command& program);
void add_stop_command(const Command& program);
void add_merge_command(const Command& program);
void add_compare_command(const Command& program);
void add_devices_command(const Command& program);

}  // namespace eccentra::cli
