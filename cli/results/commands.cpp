#include "cli/results/commands.hpp"

namespace eccentra::cli {

void add_result_commands(const Command& program) {
  add_fit_command(program);
  add_report_command(program);
  add_check_command(program);
  add_design_command(program);
  add_provisions_command(program);
  add_export_command(program);
  add_history_command(program);
}

}  // namespace eccentra::cli
