#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "report/figures/draw.hpp"
#include "report/findings/plot_findings.hpp"

namespace eccentra::cli {
namespace {

struct PlotOptions {
  std::string file;
  PlotRequest request;
  bool json = false;
  CsvDestination destination;
  SelectionOptions selection;
};

ExitCode run_plot(const PlotOptions& options) {
  const auto results = open_results(options.file);
  const std::optional<std::string>& image = options.destination.file;
  options.destination.require_free_plot(image);
  const PlotFindings found =
      plot_findings(*results, select(results->header(), options.selection.filter()), options.request, warn);
  if (image) draw_figure(found.figure, *image);
  if (options.json || !image) print(options.json ? found.findings.json : found.findings.text);
  return ExitCode::done;
}

}  // namespace

void add_plot_command(const Command& program) {
  const Command command = program.subcommand("plot", "Draw any variable against any axis");
  PlotOptions& options = command.runs(run_plot);
  declare_results_file(command, options.file);
  command.option("--variable NAME", options.request.variable, "A stored variable").required();
  command.option("--against AXIS", options.request.against, "The axis along the bottom").required();
  command.option("--by AXES", options.request.by,
                 "The axes with a curve for each value, or none; by default all but period");
  declare_reading(command, options.request.reading);
  command.option("--sigmas K", options.request.sigmas, "Standard deviations added to the mean");
  command.option("-o,--output FILE", options.destination.file,
                 "The figure, as .svg, .pdf or .png; without it, the values are printed");
  command.flag("--force", options.destination.force, "Replace an existing output file");
  command.flag("--json", options.json, "Print JSON, with every digit");
  options.selection.declare(command, "all");
  options.selection.declare_weights(command);
  command.footer(
      "Example: eccentra plot results.h5 --variable stiff_ductility --relative --against period -o "
      "stiff.png");
}

}  // namespace eccentra::cli
