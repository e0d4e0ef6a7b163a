#include "cli/commands.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "report/findings/findings.hpp"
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
  BootstrapOptions bootstrap;
  std::optional<double> allowance;
  RecordsOption records;
};

ExitCode run_check(const CheckOptions& options) {
  const auto results = open_results(options.file);
  const FitSettings fit = options.bootstrap.with_sigmas(options.statistic.sigmas);
  const CheckRequest request{
      options.formula ? std::optional(Formula(*options.formula)) : std::nullopt,
      options.provision,
      {options.provision_files.begin(), options.provision_files.end()},
      {parse_edge(options.edge), options.statistic.pooling()},
      {options.statistic.sigmas, options.accidental, options.everywhere, fit.bootstrap, fit.confidence},
      options.allowance,
      options.records.loader(results->header())};
  const Findings findings = check_results(
      *results, select_for_statistics(results->header(), options.selection.filter()), request, warn);
  print(options.json ? findings.json : findings.text);
  return findings.safe ? ExitCode::done : ExitCode::unsafe;
}

}  // namespace

void add_check_command(const Command& program) {
  const Command command =
      program.subcommand("check", "Judge whether a design formula is safe; exit code 1 if not");
  CheckOptions& options = command.runs(run_check);
  declare_results_file(command, options.file);
  command.option("--formula TEXT", options.formula,
                 "A design eccentricity in radii, in terms of e, Rf and T");
  command.option("--provision NAME", options.provision,
                 "A provision's name; 'eccentra provisions' lists them");
  declare_provision_files(command, options.provision_files);
  declare_edge(command, options.edge);
  command.option("--accidental SHARE", options.accidental,
                 "Give the provision its accidental eccentricity, and the demand this share of the width");
  command.flag("--everywhere", options.everywhere, "Also judge outside the provision's range of validity");
  declare_allowance(command, options.allowance);
  options.records.declare(command);
  command.flag("--json", options.json, "Print JSON, with every digit");
  options.statistic.declare(command);
  options.selection.declare(command);
  options.selection.declare_groups(command);
  options.bootstrap.declare(command);
  command.footer(
      "Example: eccentra check results.h5 --formula \"e*(2.6-1.8*e)\"\n"
      "With neither a formula nor a provision, it judges a yielding campaign's own design: by its\n"
      "ductility, or after a search for collapse by its collapse intensity, at every R_f.");
}

}  // namespace eccentra::cli
