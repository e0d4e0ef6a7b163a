#include <memory>

#include "cli/commands.hpp"
#include "io/run/stop_requests.hpp"

namespace eccentra::cli {

void add_stop_command(const Command& program) {
  const Command command = program.subcommand("stop", "Ask a run to stop and keep its work, on any machine");
  std::string& output = command.runs(+[](const std::string& chosen) {
    request_stop(WorkFolder(chosen));
    note("asked the run on " + chosen + " to stop");
    return ExitCode::done;
  });
  command.option("output FILE", output, "The name that the run was given after -o").required();
  command.footer(
      "Example: eccentra stop results.h5\n"
      "Every rank and every running shard stops. The run's own command resumes it.");
}

}  // namespace eccentra::cli
