#include <algorithm>
#include <memory>

#include "cli/console.hpp"
#include "cli/results/commands.hpp"
#include "cli/results/shared_options.hpp"
#include "io/results/results_file.hpp"
#include "io/tables/ductility_tables.hpp"
#include "io/tables/findings_json.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct CheckOptions {
  std::string file;
  std::optional<std::string> formula;
  std::optional<std::string> provision;
  std::vector<std::string> provision_files;
  std::string edge = "flexible";
  std::optional<double> accidental;
  bool everywhere = false;
  bool json = false;
  StatisticOptions statistic;
  SelectionOptions selection;
};

Provision chosen_provision(const CheckOptions& options) {
  if (options.formula.has_value() == options.provision.has_value())
    throw InputError("give either --formula TEXT or --provision NAME; 'eccentra provisions' lists the names");
  if (options.formula) return provision_from(Formula(*options.formula), edge_named(options.edge));
  return find_provision(provisions_with(options.provision_files), *options.provision);
}

ExitCode check_ductility(const CheckOptions& options, const Results& results) {
  if (options.accidental || options.edge != "flexible" || !options.provision_files.empty())
    throw InputError(
        "--accidental, --edge and --provisions go with --formula or --provision. Without those, both edges' "
        "ductility is judged, under the design in the campaign's [model]");
  std::vector<DuctilityVerdict> verdicts;
  std::string text;
  for (const Selection& part : split_by_damping(options.selection.for_statistics(results.header()))) {
    verdicts.push_back(judge_ductility(
        results, part, {options.statistic.pooling(), options.statistic.sigmas, options.everywhere}));
    if (verdicts.back().overall.points == 0) throw InputError(ductility_sentences(verdicts.back()).front());
    text += (text.empty() ? "" : "\n") + ductility_text(verdicts.back());
  }
  print(options.json ? ductility_json(verdicts) : text);
  const bool safe = std::all_of(verdicts.begin(), verdicts.end(), [](const auto& one) { return one.safe(); });
  return safe ? ExitCode::done : ExitCode::unsafe;
}

ExitCode run_check(const CheckOptions& options) {
  const auto results = open_results(options.file);
  const bool inelastic = is_inelastic(results->header());
  if (inelastic && !options.formula && !options.provision) return check_ductility(options, *results);
  const Provision provision = chosen_provision(options);
  if (inelastic)
    note(
        "this judges displacements. To judge ductility, run the campaign with the formula or provision under "
        "[model], and check it with neither option");
  const CheckSettings settings{options.statistic.sigmas, options.accidental, options.everywhere};
  std::vector<CheckOutcome> outcomes;
  for (const Selection& part : split_by_damping(options.selection.for_statistics(results->header())))
    outcomes.push_back(check_provision(
        provision, Samples(*results, part, {edge_named(options.edge), options.statistic.pooling()}),
        settings));
  if (!provision.confirmed)
    warn("this provision could not be confirmed from its source; compare it with the code's text");
  if (options.json) {
    print(check_json(provision, outcomes));
  } else {
    for (const CheckOutcome& outcome : outcomes)
      print((&outcome == &outcomes.front() ? "" : "\n") + check_text(provision, outcome));
  }
  const bool safe =
      std::all_of(outcomes.begin(), outcomes.end(), [](const auto& one) { return one.verdict.safe(); });
  return safe ? ExitCode::done : ExitCode::unsafe;
}

}  // namespace

void add_check_command(const Command& program) {
  const Command command =
      program.subcommand("check", "Judge whether a design formula is safe; exit code 1 if not");
  const auto options = std::make_shared<CheckOptions>();
  declare_results_file(command, options->file);
  command.option("--formula", options->formula, "A design eccentricity in radii, in terms of e, Rf and T")
      .placeholder("TEXT");
  command.option("--provision", options->provision, "A provision's name; 'eccentra provisions' lists them")
      .placeholder("NAME");
  declare_provision_files(command, options->provision_files);
  declare_edge(command, options->edge);
  command
      .option("--accidental", options->accidental,
              "Give the provision its accidental eccentricity, and the demand this share of the width")
      .placeholder("SHARE");
  command.flag("--everywhere", options->everywhere, "Also judge outside the provision's range of validity");
  command.flag("--json", options->json, "Print JSON, with every digit");
  options->statistic.declare(command);
  options->selection.declare(command);
  command.footer(
      "Example: eccentra check results.h5 --formula \"e*(2.6-1.8*e)\"\n"
      "With neither a formula nor a provision, it judges the ductility of an inelastic campaign.");
  command.action([options] { return run_check(*options); });
}

}  // namespace eccentra::cli
