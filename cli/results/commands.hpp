#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that work on finished results.
void add_result_commands(const Command& program);

}  // namespace eccentra::cli
