#include "cli/campaigns/commands.hpp"

namespace eccentra::cli {

void add_campaign_commands(const Command& /*program*/) {}

}  // namespace eccentra::cli
