#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>

#include "cli/buildings/commands.hpp"
#include "cli/campaigns/commands.hpp"
#include "cli/command.hpp"
#include "cli/completion/completion.hpp"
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

/// It allocates nothing, since memory may have run out.
ExitCode fail(ExitCode code, const char* message) {
  std::fprintf(stderr, "error: %s\n", message);
  return code;
}

/// Ends the process when a thread that a library started fails, where nothing can catch that.
[[noreturn]] void fail_at_once() {
  static std::mutex first;
  first.lock();
  try {
    if (const std::exception_ptr thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::exception& error) {
    std::_Exit(static_cast<int>(fail(ExitCode::run_failed, cause_of(error))));
  }
  std::abort();
}

ExitCode run_program(int argc, char** argv) {
  std::set_terminate(fail_at_once);
  try {
    return dispatch(argc, argv, add_commands);
  } catch (const InputError& error) {
    return fail(ExitCode::bad_input, error.what());
  } catch (const std::exception& error) {
    return fail(ExitCode::run_failed, cause_of(error));
  }
}

}  // namespace
}  // namespace eccentra::cli

int main(int argc, char** argv) { return static_cast<int>(eccentra::cli::run_program(argc, argv)); }
