#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "report/figures/draw.hpp"
#include "report/findings/yielding_findings.hpp"

namespace eccentra::cli {
namespace {

struct PushoverOptions {
  BuildingArguments building;
  PushoverRequest request;
  std::optional<std::string> plot;
  std::optional<std::string> hinges;
  CsvDestination curve;
};

ExitCode run_pushover(const PushoverOptions& options) {
  options.curve.require_free_plot(options.plot);
  options.curve.require_free_plot(options.hinges);
  options.curve.require_free(options.curve.file);
  const OpenBuilding open = options.building.open();
  if (options.hinges) require_hinges(open);
  const PushoverFindings found = push(open, options.request, warn);
  if (options.curve.file)
    options.curve.write([&](const TextSink& sink) { export_pushover(found.pushed, sink); });
  if (options.plot) draw_figure(pushover_figure(found.pushed), *options.plot);
  if (options.hinges) draw_figure(pushover_hinges(found), *options.hinges);
  return options.building.show(pushover_findings(open, found, options.building.wanted()));
}

}  // namespace

void add_pushover_command(const Command& building) {
  const Command command =
      building.subcommand("pushover", "Base shear against the roof's sway and twist, past yield");
  PushoverOptions& options = command.runs(run_pushover);
  options.building.declare(command);
  command.option("--direction", options.request.direction, "Of the loads").one_of({"x", "y"});
  command.flag("--reverse", options.request.reverse, "Push in the negative sense");
  command
      .option("--pattern", options.request.pattern, "Of the loads; by default the file's, or else triangular")
      .one_of(pushover_patterns());
  command.option("--eccentricity SHARE", options.request.eccentricity,
                 "Move the loads towards higher x or y by this share of each floor's side");
  command.option("--to-ductility MU", options.request.to_ductility,
                 "Stop when a spring or a hinge reaches this");
  command.option("--curve FILE.csv", options.curve.file, "Write every point of the curve");
  command.option("--plot FILE", options.plot, "Draw the curve, as .svg, .pdf or .png");
  command.option("--hinges FILE", options.hinges, "Draw the frames' hinges at the curve's end");
  command.flag("--force", options.curve.force, "Replace an existing curve or plot");
  command.footer("Example: eccentra building pushover examples/yielding-frames.toml --plot pushover.png");
}

}  // namespace eccentra::cli
