#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "records/text/strings.hpp"
#include "report/tables/export_csv.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct ExportOptions {
  std::string file;
  bool summary = false;
  std::string edge;
  std::optional<std::string> variable;
  std::optional<std::string> by;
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

/// Unless the user says otherwise, only the periods are pooled, as they are for the edges.
std::vector<std::string> axes_kept_apart(const ExportOptions& options, const Grid& grid) {
  std::vector<std::string> names;
  if (!options.by) {
    for (const Axis& axis : grid.axes) names.push_back(axis.quantity.name);
    names.erase(names.begin() + 1);
  } else if (*options.by != "none") {
    names = split_cells(*options.by, ',');
  }
  return names;
}

ExitCode run_export(const ExportOptions& options) {
  if (!options.summary &&
      (!options.edge.empty() || !options.percentiles.empty() || options.statistic != StatisticOptions{}))
    throw InputError("--edge, --percentiles, --pooling and --sigmas shape a summary; add --summary");
  if (options.by && !options.variable) throw InputError("--by groups a variable; add --variable NAME");
  if (options.variable &&
      (!options.summary || !options.edge.empty() || options.statistic.pooling() != Pooling::pooled))
    throw InputError("--variable needs --summary, and takes --by in place of --edge and --pooling");
  const auto results = open_results(options.file);
  const Selection selection = select(results->header(), options.selection.filter());
  if (options.destination.file) options.destination.require_free(*options.destination.file, {options.file});
  options.destination.write([&](const TextSink& sink) {
    if (options.variable)
      return export_summary(VariableSamples(*results, selection, *options.variable,
                                            axes_kept_apart(options, results->header().grid)),
                            {.sigmas = options.statistic.sigmas, .percentiles = options.percentiles}, sink);
    if (options.summary)
      return export_summary(*results, selection, summary_settings(options, *results), sink);
    export_analyses(*results, selection, sink);
  });
  return ExitCode::done;
}

}  // namespace

void add_export_command(const Command& program) {
  const Command command = program.subcommand("export", "Write results as CSV, raw or summarised");
  ExportOptions& options = command.runs(run_export);
  declare_results_file(command, options.file);
  options.destination.declare(command);
  options.selection.declare(command, "all");
  command.flag("--summary", options.summary,
               "Statistics over records and periods, not a row for each analysis");
  command.option("--percentiles LEVELS", options.percentiles, "Add these to a summary, as 16,50,84");
  command.option("--variable NAME", options.variable,
                 "Summarise this stored variable, not the edges' ratios");
  command.option("--by AXES", options.by,
                 "Its axes to keep apart, with commas between, or none; by default all but period");
  declare_edge(command, options.edge);
  options.statistic.declare(command);
  command.footer("Example: eccentra export results.h5 --summary --percentiles 50,84 -o summary.csv");
}

}  // namespace eccentra::cli
