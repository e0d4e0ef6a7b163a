#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

void add_completion_command(const Command& program);

}  // namespace eccentra::cli
