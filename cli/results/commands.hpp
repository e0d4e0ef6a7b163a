#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that work on finished results.
void add_result_commands(const Command& program);

void add_fit_command(const Command& program);
void add_report_command(const Command& program);
void add_check_command(const Command& program);
void add_design_command(const Command& program);
void add_provisions_command(const Command& program);
void add_export_command(const Command& program);
void add_history_command(const Command& program);

}  // namespace eccentra::cli
