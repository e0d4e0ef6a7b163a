#include "report/page/report.hpp"

#include "cli/commands.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "io/provisions/provision_table.hpp"
#include "io/results/results_file.hpp"

namespace eccentra::cli {
namespace {

struct ReportOptions {
  std::string file;
  std::string folder;
  std::optional<std::string> overlay;
  std::vector<std::string> provision_files;
  StatisticOptions statistic;
  SelectionOptions selection;
  BootstrapOptions bootstrap;
  std::optional<double> allowance;
  RecordsOption records;
};

ExitCode run_report(const ReportOptions& options) {
  const auto results = open_results(options.file);
  const StudySettings settings{
      .pooling = options.statistic.pooling(),
      .fit = options.bootstrap.with_sigmas(options.statistic.sigmas),
      .overlay = choose_overlay(results->header().records, options.overlay),
      .provisions = read_provisions({options.provision_files.begin(), options.provision_files.end()}),
      .allowance = options.allowance.value_or(0),
      .load_record = options.records.loader(results->header())};
  const std::filesystem::path folder = options.folder;
  write_report(*results, std::filesystem::path(options.file).filename().string(),
               select_for_statistics(results->header(), options.selection.filter()), settings, folder, warn);
  print((folder / "index.html").string() + "\n");
  return ExitCode::done;
}

}  // namespace

void add_report_command(const Command& program) {
  const Command command = program.subcommand("report", "Write a web page of findings and figures");
  ReportOptions& options = command.runs(run_report);
  declare_results_file(command, options.file);
  command.option("-o,--output DIR", options.folder, "The folder; an earlier report there is replaced")
      .required();
  command.option("--overlay NAME", options.overlay,
                 "The record drawn over the statistics, or 'none'; by default El Centro");
  declare_provision_files(command, options.provision_files);
  declare_allowance(command, options.allowance);
  options.records.declare(command);
  options.statistic.declare(command);
  options.selection.declare(command);
  options.selection.declare_groups(command);
  options.bootstrap.declare(command);
  options.bootstrap.declare_precision(command);
  command.footer("Example: eccentra report results.h5 -o report");
}

}  // namespace eccentra::cli
