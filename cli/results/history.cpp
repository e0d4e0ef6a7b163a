#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "io/history/history_source.hpp"
#include "report/figures/draw.hpp"
#include "report/history/history_output.hpp"

namespace eccentra::cli {
namespace {

struct HistoryOptions {
  std::string file;
  std::optional<std::string> campaign;
  std::optional<std::string> plot;
  CsvDestination destination;
  SelectionOptions selection;
};

ExitCode run_history(const HistoryOptions& options) {
  if (options.plot) validate_image_name(*options.plot);
  if (options.plot && options.plot == options.destination.file)
    throw InputError(*options.plot, "is named for both the CSV and the plot; give each its own file");
  for (const auto& output : {options.destination.file, options.plot})
    options.destination.require_free(output);

  const TitledHistory found = history_from(options.file, options.selection.filter(), options.campaign, warn);
  if (options.plot) draw_figure(history_figure(found), *options.plot);
  if (options.destination.file || !options.plot)
    options.destination.write(
        [&](const TextSink& sink) { export_history(found.history, found.outputs, sink); });
  if (options.destination.file || options.plot)
    print(plain_text(history_peak_table(found.history, found.outputs, found.title)));
  return ExitCode::done;
}

}  // namespace

void add_history_command(const Command& program) {
  const Command command = program.subcommand("history", "Write or plot the time histories of one analysis");
  HistoryOptions& options = command.runs(run_history);
  command.option("file FILE", options.file, "A results file, or a campaign file (.toml)").required();
  options.selection.declare(command, "all");
  options.destination.declare(command);
  command.option("--plot FILE", options.plot, "Draw the histories, as .svg, .pdf or .png");
  command.option("--campaign FILE.toml", options.campaign,
                 "The results' campaign file, if its records have moved");
  command.footer(
      "Example: eccentra history results.h5 --record '*centro*' --period 0.5 --eccentricity 0.1 \\\n"
      "             --frequency-ratio 1.2 -o history.csv --plot history.png");
}

}  // namespace eccentra::cli
