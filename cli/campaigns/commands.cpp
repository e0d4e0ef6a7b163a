#include "cli/campaigns/commands.hpp"

namespace eccentra::cli {

void add_campaign_commands(const Command& program) {
  add_run_command(program);
  add_status_command(program);
  add_stop_command(program);
  add_merge_command(program);
  add_compare_command(program);
  add_devices_command(program);
}

}  // namespace eccentra::cli
