#include <memory>

#include "cli/commands.hpp"
#include "io/run/stop_requests.hpp"

namespace eccentra::cli {

void add_stop_command(const Command& program) {
  const auto output = std::make_shared<std::string>();
  const Command command = program.subcommand("stop", "Ask a run to stop and keep its work, on any machine");
  command.option("output FILE", *output, "The name that the run was given after -o").required();
  command.footer(
      "Example: eccentra stop results.h5\nEvery rank and every running shard stops. The run's own command "
      "resumes it.");
  command.action([output] {
    request_stop(WorkFolder(*output));
    note("asked the run on " + *output + " to stop");
    return ExitCode::done;
  });
}

}  // namespace eccentra::cli
