#include "io/run/status.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cli/commands.hpp"
#include "io/text/json.hpp"
#include "support/readable.hpp"

namespace eccentra::cli {
namespace {

std::string state_of(const RunStatus& status) {
  if (!status.unfinished) return "finished";
  if (status.running) return "running";
  return status.blocks_left == 0 ? "ready to merge" : "stopped";
}

std::string status_text(const std::string& output, const RunStatus& status) {
  std::string text = fmt::format("{}: {}, with {} of {} analyses done ({:.0f}%)\n", output, state_of(status),
                                 readable_count(status.analyses_done), readable_count(status.analyses),
                                 std::floor(100 * status.analyses_done / status.analyses));
  if (status.shards > 0)
    text += fmt::format(
        "{} of {} shards are done{}\n", status.shards - status.missing_shards.size(), status.shards,
        status.missing_shards.empty() ? ""
                                      : "; missing or unfinished: " + number_ranges(status.missing_shards));
  if (status.finished && status.unfinished)
    text += "An earlier results file has this name until the new one is whole.\n";
  return text;
}

std::string status_json(const RunStatus& status) {
  return json_text({{"state", state_of(status)},
                    {"analyses", static_cast<std::uint64_t>(status.analyses)},
                    {"analyses_done", static_cast<std::uint64_t>(status.analyses_done)},
                    {"shards", status.shards},
                    {"missing_shards", status.missing_shards}});
}

}  // namespace

void add_status_command(const Command& program) {
  struct Arguments {
    std::string output;
    bool json = false;
  };
  const Command command = program.subcommand("status", "Say how much of a run is done");
  Arguments& arguments = command.runs(+[](const Arguments& chosen) {
    const RunStatus status = run_status(chosen.output, warn);
    print(chosen.json ? status_json(status) : status_text(chosen.output, status));
    return ExitCode::done;
  });
  command.option("output FILE", arguments.output, "The name that the run was given after -o").required();
  command.flag("--json", arguments.json, "Print JSON");
}

}  // namespace eccentra::cli
