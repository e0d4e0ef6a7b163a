#include <system_error>

#include "cli/commands.hpp"
#include "support/errors.hpp"
#include "support/process.hpp"

namespace eccentra::cli {
namespace {

constexpr const char* fetch_script =
#include "fetch-records.inc"
    ;

ExitCode fetch_records() {
  try {
    // -I keeps Python from importing the user's own files from the current folder. A script that fails says
    // why.
    return ChildProcess({"python3", "-I", "-c", fetch_script}).wait() ? ExitCode::done : ExitCode::run_failed;
  } catch (const std::system_error& error) {
    throw RunError("the download needs python3, which cannot be started (" + error.code().message() +
                   "); on Debian, install python3-pip");
  }
}

}  // namespace

void add_records_fetch_command(const Command& records) {
  const Command command =
      records.subcommand("fetch", "Download the starter and pairs suites of real records");
  command.footer(
      "They go to $ECCENTRA_DATA, or else to ~/.local/share/eccentra. Python 3 and pip are needed.");
  command.action(fetch_records);
}

}  // namespace eccentra::cli
