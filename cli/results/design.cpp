#include "cli/commands.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "report/findings/findings.hpp"
#include "report/tables/findings_json.hpp"
#include "report/tables/verdict_tables.hpp"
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
        !filter.metadata.empty() || filter.equal_events || options.statistic != StatisticOptions{})
      throw InputError("records, periods, damping, pooling and sigmas can be chosen only with --results");
    return published_rule();
  }
  const auto results = open_results(*options.file);
  return rule_from_results(*results, select_for_statistics(results->header(), options.selection.filter()),
                           options.statistic.pooling(), options.statistic.sigmas, warn);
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
  command.option("--width M", storey.width, "Plan size across the earthquake [m]").required();
  command
      .option("--eccentricity M", storey.eccentricity,
              "From the centre of stiffness to the centre of mass [m]")
      .required();
  command.option("--lateral-stiffness K", storey.lateral_stiffness, "Of the storey [N/m]").required();
  command
      .option("--torsional-stiffness K", storey.torsional_stiffness,
              "About the centre of stiffness [N m/rad]")
      .required();
  command.option("--shear N", storey.shear, "Design storey shear [N]").required();
  command.option("--accidental SHARE", storey.accidental, "Accidental eccentricity, as a share of the width");
  command.option("--edge-distance M", storey.edge_distance,
                 "From the centre of stiffness to the flexible edge [m]; by default width/2 + eccentricity");
  command.option("--members M,...", storey.members,
                 "Distances of other members from the centre of stiffness [m]");
}

}  // namespace

void add_design_command(const Command& program) {
  const Command command =
      program.subcommand("design", "Work through the paper's seven design steps for one storey");
  DesignOptions& options = command.runs(run_design);
  declare_storey(command, options.storey);
  command.option("--frequency-ratio VALUE", options.frequency_ratio,
                 "R_f, or a range such as 1.4:1.7; without it, no reduction");
  command.flag("--json", options.json, "Print JSON, with every digit");
  command.option("--results FILE.h5", options.file,
                 "Use the curve fitted to these results, not the published one");
  options.statistic.declare(command);
  options.selection.declare_suite(command);
  options.selection.declare_weights(command);
  command.footer(
      "Example: eccentra design --width 20 --eccentricity 2 --frequency-ratio 1.4:1.7 \\\n"
      "             --lateral-stiffness 4e8 --torsional-stiffness 6e10 --shear 2e6");
}

}  // namespace eccentra::cli
