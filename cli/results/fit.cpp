#include "cli/commands.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/results/results_file.hpp"
#include "report/findings/findings.hpp"

namespace eccentra::cli {
namespace {

struct FitOptions {
  std::string file;
  std::string edge = "flexible";
  bool json = false;
  StatisticOptions statistic;
  SelectionOptions selection;
  BootstrapOptions bootstrap;
};

ExitCode run_fit(const FitOptions& options) {
  const auto results = open_results(options.file);
  const SampleKind kind{parse_edge(options.edge), options.statistic.pooling()};
  const Findings findings =
      fit_findings(*results, select_for_statistics(results->header(), options.selection.filter()), kind,
                   options.bootstrap.with_sigmas(options.statistic.sigmas));
  print(options.json ? findings.json : findings.text);
  return ExitCode::done;
}

}  // namespace

void add_fit_command(const Command& program) {
  const Command command =
      program.subcommand("fit", "Fit design curves to the envelope of effective eccentricity");
  FitOptions& options = command.runs(run_fit);
  declare_results_file(command, options.file);
  command.flag("--json", options.json, "Print JSON, with every digit");
  declare_edge(command, options.edge);
  options.statistic.declare(command);
  options.selection.declare(command);
  options.selection.declare_groups(command);
  options.bootstrap.declare(command);
  options.bootstrap.declare_precision(command);
  command.footer("Example: eccentra fit results.h5 --period 0.1:0.5");
}

}  // namespace eccentra::cli
