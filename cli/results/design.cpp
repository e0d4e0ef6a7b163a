#include <memory>

#include "cli/console.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "cli/options/values.hpp"
#include "cli/results/commands.hpp"
#include "io/results/results_file.hpp"
#include "report/tables/design_text.hpp"
#include "report/tables/findings_json.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct DesignOptions {
  DesignCase storey;
  std::optional<std::string> frequency_ratio;
  std::optional<std::string> file;
  bool json = false;
  StatisticOptions statistic;
  SelectionOptions selection;
};

DesignRule chosen_rule(const DesignOptions& options) {
  if (!options.file) {
    const Filter filter = options.selection.filter();
    if (!filter.records.empty() || !filter.excluded.empty() || !filter.axes.empty() ||
        options.statistic != StatisticOptions{})
      throw InputError("records, periods, damping, pooling and sigmas can be chosen only with --results");
    return published_rule();
  }
  const auto results = open_results(*options.file);
  const Samples samples(*results, options.selection.for_statistics(results->header()),
                        {Edge::flexible, options.statistic.pooling()});
  const Fit fit = fit_envelope(samples, {.sigmas = options.statistic.sigmas, .bootstrap = {.resamples = 0}});
  if (fit.basis.synthetic_records > 0)
    warn("the curve is fitted to records of which some or all are synthetic");
  return fitted_rule(fit);
}

ExitCode run_design(const DesignOptions& options) {
  DesignCase storey = options.storey;
  if (options.frequency_ratio)
    storey.frequency_ratio = parse_interval("--frequency-ratio", *options.frequency_ratio);
  const DesignRule rule = chosen_rule(options);
  const StoreyDesign design = design_storey(storey, rule);
  print(options.json ? design_json(rule, design) : design_text(storey, rule, design));
  return ExitCode::done;
}

void declare_storey(const Command& command, DesignCase& storey) {
  command.option("--width", storey.width, "Plan size across the earthquake [m]").required().placeholder("M");
  command
      .option("--eccentricity", storey.eccentricity, "From the centre of stiffness to the centre of mass [m]")
      .required()
      .placeholder("M");
  command.option("--lateral-stiffness", storey.lateral_stiffness, "Of the storey [N/m]")
      .required()
      .placeholder("K");
  command
      .option("--torsional-stiffness", storey.torsional_stiffness, "About the centre of stiffness [N m/rad]")
      .required()
      .placeholder("K");
  command.option("--shear", storey.shear, "Design storey shear [N]").required().placeholder("N");
  command.option("--accidental", storey.accidental, "Accidental eccentricity, as a share of the width")
      .placeholder("SHARE");
  command
      .option("--edge-distance", storey.edge_distance,
              "From the centre of stiffness to the flexible edge [m]; by default width/2 + eccentricity")
      .placeholder("M");
  command.option("--members", storey.members, "Distances of other members from the centre of stiffness [m]")
      .placeholder("M,...");
}

}  // namespace

void add_design_command(const Command& program) {
  const Command command =
      program.subcommand("design", "Work through the paper's seven design steps for one storey");
  const auto options = std::make_shared<DesignOptions>();
  declare_storey(command, options->storey);
  command
      .option("--frequency-ratio", options->frequency_ratio,
              "R_f, or a range such as 1.4:1.7; without it, no reduction")
      .placeholder("VALUE");
  command.flag("--json", options->json, "Print JSON, with every digit");
  command.option("--results", options->file, "Use the curve fitted to these results, not the published one")
      .placeholder("FILE.h5");
  options->statistic.declare(command);
  options->selection.declare_suite(command);
  command.footer(
      "Example: eccentra design --width 20 --eccentricity 2 --frequency-ratio 1.4:1.7 \\\n"
      "             --lateral-stiffness 4e8 --torsional-stiffness 6e10 --shear 2e6");
  command.action([options] { return run_design(*options); });
}

}  // namespace eccentra::cli
