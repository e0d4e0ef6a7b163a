#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "report/tables/export_csv.hpp"

namespace eccentra::cli {
namespace {

struct ExportOptions {
  std::string file;
  bool summary = false;
  std::string edge;
  std::optional<std::string> variable;
  std::optional<std::string> by;
  std::vector<double> percentiles;
  VariableReading reading;
  CsvDestination destination;
  StatisticOptions statistic;
  SelectionOptions selection;
};

ExitCode run_export(const ExportOptions& options) {
  const ExportRequest request{
      options.summary,          options.edge.empty() ? std::nullopt : std::optional(parse_edge(options.edge)),
      options.variable,         options.by,
      options.percentiles,      options.statistic.pooling(),
      options.statistic.sigmas, options.reading};
  validate(request);
  const auto results = open_results(options.file);
  const Selection selection = select(results->header(), options.selection.filter());
  options.destination.require_free(options.destination.file);
  options.destination.write(
      [&](const TextSink& sink) { export_results(*results, selection, request, sink); });
  return ExitCode::done;
}

}  // namespace

void add_export_command(const Command& program) {
  const Command command = program.subcommand("export", "Write results as CSV, raw or summarised");
  ExportOptions& options = command.runs(run_export);
  declare_results_file(command, options.file);
  options.destination.declare(command);
  options.selection.declare(command, "all");
  options.selection.declare_groups(command);
  command.flag("--summary", options.summary,
               "Statistics over records and periods, not a row for each analysis");
  command.option("--percentiles LEVELS", options.percentiles, "Add these to a summary, as 16,50,84");
  command.option("--variable NAME", options.variable,
                 "Summarise this stored variable, not the edges' ratios");
  command.option("--by AXES", options.by,
                 "Its axes to keep apart, with commas between, or none; by default all but period");
  declare_reading(command, options.reading);
  declare_edge(command, options.edge);
  options.statistic.declare(command);
  command.footer("Example: eccentra export results.h5 --summary --percentiles 50,84 -o summary.csv");
}

}  // namespace eccentra::cli
