#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "io/results/results_file.hpp"
#include "records/text/strings.hpp"
#include "report/findings/index_findings.hpp"
#include "report/indices/index_output.hpp"
#include "report/page/report_folder.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct IndicesOptions {
  std::optional<std::string> file;
  SelectionOptions selection;
  std::optional<double> distance;
  std::optional<std::string> figures;
  std::optional<std::string> plot;
  bool json = false;
  CsvDestination destination;
};

std::vector<IndexPoint> requested_points(const SelectionOptions& given) {
  const std::vector<double> eccentricities = listed_values("--eccentricity", given.eccentricities);
  const std::vector<double> ratios = listed_values("--frequency-ratio", given.frequency_ratios);
  if (eccentricities.empty() || ratios.empty())
    throw InputError("give --eccentricity and --frequency-ratio, a results file, or --figures DIR");
  return index_points(eccentricities, ratios, listed_values("--damping", given.dampings), warn);
}

void print_indices(const IndicesOptions& options) {
  const double distance = index_distance(options.distance);
  const std::vector<IndexPoint> points = requested_points(options.selection);
  if (options.json) return print(indices_json(points, distance));
  if (points.size() == 1) return print(indices_text(points.front(), distance));
  export_indices(points, distance, print);
}

void draw_index_figures(const IndicesOptions& options) {
  const std::vector<double> dampings = listed_values("--damping", options.selection.dampings);
  if (dampings.size() > 1) throw InputError("--figures", "takes one damping ratio");
  const double damping = dampings.empty() ? 0.02 : dampings.front();
  validate(IndexPoint{.damping = damping});
  validate_report_folder(*options.figures);
  const ReportFolder folder(*options.figures, ".eccentra-indices");
  draw_figure_files(index_figures(damping), folder.staging());
  folder.publish();
  note("wrote the figures to " + printable(*options.figures));
}

void print_prediction(const IndicesOptions& options) {
  if (options.distance)
    throw InputError("--distance", "is not for a results file, whose model knows its edges");
  options.destination.require_free_plot(options.plot);
  const auto results = open_results(*options.file);
  const std::vector<Prediction> predictions =
      predict_each_damping(*results, select(results->header(), options.selection.filter()));
  if (options.plot) draw_figure(prediction_figure(predictions), *options.plot);
  const Grid& grid = results->header().grid;
  print(options.json ? prediction_json(grid, predictions) : prediction_text(grid, predictions));
}

ExitCode run_indices(const IndicesOptions& options) {
  const SelectionOptions& given = options.selection;
  const bool selects =
      !given.records.empty() || !given.excluded.empty() || !given.periods.empty() || !given.others.empty();
  if (!options.file && (selects || options.plot))
    throw InputError("--records, --exclude, --period, --where and --plot go with a results file; name one");
  if (options.file) {
    print_prediction(options);
  } else if (!options.figures || !given.eccentricities.empty() || !given.frequency_ratios.empty()) {
    print_indices(options);
  }
  if (options.figures) draw_index_figures(options);
  return ExitCode::done;
}

}  // namespace

void add_indices_command(const Command& program) {
  const Command command = program.subcommand("indices", "Ohami and Murakami's indices of torsional coupling");
  IndicesOptions& options = command.runs(run_indices);
  command.option("results FILE.h5", options.file, "Compare the indices with these results");
  command.option("-e,--eccentricity VALUES", options.selection.eccentricities,
                 "e, in radii of gyration: 0.1,0.2 or 0:1:0.1. With results, selects on their axis");
  command.option("-j,--frequency-ratio VALUES", options.selection.frequency_ratios,
                 "j, about the mass centre; likewise");
  command.option("--distance ALPHA", options.distance,
                 "To the edges, in radii of gyration; by default a square's");
  command.option("--figures DIR", options.figures, "Draw the paper's figures into this folder");
  command.option("--plot FILE", options.plot, "Draw the comparison, as .svg, .pdf or .png");
  command.flag("--force", options.destination.force, "Replace an existing plot");
  command.flag("--json", options.json, "Print JSON, with every digit");
  options.selection.declare_suite(command);
  command.footer(
      "Without results, --damping takes values as e does; it is 0.05 by default, and 0.02 in the figures.\n"
      "Example: eccentra indices -e 0.1 -j 1.05 --damping 0.02");
}

}  // namespace eccentra::cli
