#include <memory>

#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "cli/results/commands.hpp"
#include "io/results/results_file.hpp"
#include "io/tables/export_csv.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct ExportOptions {
  std::string file;
  bool summary = false;
  std::string edge;
  std::vector<double> percentiles;
  CsvDestination destination;
  StatisticOptions statistic;
  SelectionOptions selection;
};

SummaryExport summary_settings(const ExportOptions& options, const Results& results) {
  std::vector<Edge> edges = stored_edges(results);
  if (!options.edge.empty() || edges.empty())
    edges = {options.edge.empty() ? Edge::flexible : parse_edge(options.edge)};
  return {edges, options.statistic.pooling(), options.statistic.sigmas, options.percentiles};
}

ExitCode run_export(const ExportOptions& options) {
  if (!options.summary &&
      (!options.edge.empty() || !options.percentiles.empty() || options.statistic != StatisticOptions{}))
    throw InputError("--edge, --percentiles, --pooling and --sigmas shape a summary; add --summary");
  const auto results = open_results(options.file);
  const Selection selection = select(results->header(), options.selection.filter());
  if (options.destination.file) options.destination.require_free(*options.destination.file, {options.file});
  options.destination.write([&](const TextSink& sink) {
    if (options.summary)
      return export_summary(*results, selection, summary_settings(options, *results), sink);
    export_analyses(*results, selection, sink);
  });
  return ExitCode::done;
}

}  // namespace

void add_export_command(const Command& program) {
  const Command command = program.subcommand("export", "Write results as CSV, raw or summarised");
  const auto options = std::make_shared<ExportOptions>();
  declare_results_file(command, options->file);
  options->destination.declare(command);
  options->selection.declare(command, "all");
  command.flag("--summary", options->summary,
               "Statistics over records and periods, not a row for each analysis");
  command.option("--percentiles", options->percentiles, "Add these to a summary, as 16,50,84")
      .placeholder("LEVELS");
  declare_edge(command, options->edge);
  options->statistic.declare(command);
  command.footer("Example: eccentra export results.h5 --summary --percentiles 50,84 -o summary.csv");
  command.action([options] { return run_export(*options); });
}

}  // namespace eccentra::cli
