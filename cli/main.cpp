#include <exception>
#include <new>
#include <string>

#include "cli/buildings/commands.hpp"
#include "cli/campaigns/commands.hpp"
#include "cli/command.hpp"
#include "cli/completion/completion.hpp"
#include "cli/console.hpp"
#include "cli/motions/commands.hpp"
#include "cli/results/commands.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

void add_commands(const Command& program) {
  add_campaign_commands(program);
  add_result_commands(program);
  add_motion_commands(program);
  add_building_commands(program);
  add_completion_command(program);
  program.footer(
      "To start: eccentra init campaign.toml && eccentra run campaign.toml -o results.h5\n"
      "Exit codes: 0 done, 1 the formula is unsafe, 2 bad input or usage, 3 the run failed.");
}

ExitCode fail(ExitCode code, const std::string& message) {
  note("error: " + message);
  return code;
}

ExitCode run_program(int argc, char** argv) {
  try {
    return dispatch(argc, argv, add_commands);
  } catch (const InputError& error) {
    return fail(ExitCode::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(ExitCode::run_failed, "out of memory");
  } catch (const std::exception& error) {
    return fail(ExitCode::run_failed, error.what());
  }
}

}  // namespace
}  // namespace eccentra::cli

int main(int argc, char** argv) { return static_cast<int>(eccentra::cli::run_program(argc, argv)); }
