#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string>
#include <system_error>

#include "cli/motions/commands.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

constexpr const char* fetch_script =
#include "fetch-records.inc"
    ;

ExitCode fetch_records() {
  // -I keeps Python from importing the user's own files from the current folder.
  std::array<std::string, 4> words{"python3", "-I", "-c", fetch_script};
  const std::array<char*, 5> arguments{words[0].data(), words[1].data(), words[2].data(), words[3].data(),
                                       nullptr};
  pid_t process = 0;
  if (const int error = posix_spawnp(&process, arguments[0], nullptr, nullptr, arguments.data(), environ))
    throw RunError("the download needs python3, which cannot be started (" +
                   std::generic_category().message(error) + "); on Debian, install python3-pip");
  int status = -1;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0 ? ExitCode::done : ExitCode::run_failed;  // the script has said why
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
