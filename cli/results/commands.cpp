#include "cli/results/commands.hpp"

namespace eccentra::cli {

void add_result_commands(const Command& /*program*/) {}

}  // namespace eccentra::cli
