#include "io/run/merge.hpp"

#include <fmt/format.h>

#include "cli/campaigns/signals.hpp"
#include "cli/commands.hpp"
#include "support/readable.hpp"

namespace eccentra::cli {

void add_merge_command(const Command& program) {
  struct Arguments {
    std::string output;
    bool force = false;
  };
  const Command command = program.subcommand("merge", "Join the shards of a run into its results file");
  Arguments& arguments = command.runs(+[](const Arguments& chosen) {
    survive_file_size_limit();
    const double analyses = merge_shards(chosen.output, chosen.force, warn);
    note(fmt::format("wrote {}: {} analyses", chosen.output, readable_count(analyses)));
    return ExitCode::done;
  });
  command.option("output FILE", arguments.output, "The name that the shards were given after -o").required();
  command.flag("--force", arguments.force, "Replace a finished results file, once the new one is whole");
}

}  // namespace eccentra::cli
