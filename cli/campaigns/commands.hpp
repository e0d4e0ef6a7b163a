#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds the commands that run campaigns.
void add_campaign_commands(const Command& program);

}  // namespace eccentra::cli
