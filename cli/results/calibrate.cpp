#include "cli/campaigns/progress_display.hpp"
#include "cli/campaigns/signals.hpp"
#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/hardware.hpp"
#include "cli/options/selection.hpp"
#include "cli/options/statistics.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/output/staging.hpp"
#include "io/results/results_file.hpp"
#include "report/figures/draw.hpp"
#include "report/findings/calibration_findings.hpp"

namespace eccentra::cli {
namespace {

struct CalibrateOptions {
  std::string file;
  CalibrationRequest request;
  std::vector<std::string> free;
  std::vector<std::string> provision_files;
  std::string edge = "flexible";
  std::optional<std::string> plot;
  std::optional<std::string> work;
  bool json = false;
  CsvDestination destination;
  StatisticOptions statistic;
  SelectionOptions selection;
  BootstrapOptions bootstrap;
  HardwareOptions hardware;
};

CalibrationRequest calibration_request(const CalibrateOptions& options) {
  CalibrationRequest request = options.request;
  for (const std::string& text : options.free) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw InputError("--free", "'" + text + "' must give a name and its range, as p=0:4 does");
    request.free.push_back({text.substr(0, equals), parse_interval("--free", text.substr(equals + 1))});
  }
  request.provision_files.assign(options.provision_files.begin(), options.provision_files.end());
  request.kind = {parse_edge(options.edge), options.statistic.pooling()};
  const FitSettings fit = options.bootstrap.with_sigmas(options.statistic.sigmas);
  request.settings = {fit.sigmas, request.settings.accidental, false, fit.bootstrap, fit.confidence};
  return request;
}

CalibrationFindings calibrated_file(const CalibrateOptions& options) {
  const CalibrationRequest request = calibration_request(options);
  const std::filesystem::path file = options.file;
  const bool is_campaign = file.extension() == ".toml";
  const std::unique_ptr<Results> results = is_campaign ? nullptr : open_results(file);
  OpenCampaign campaign{is_campaign ? read_campaign_text(file) : "", file};
  options.destination.require_free(options.destination.file);
  options.destination.require_free_plot(options.plot);
  for (const auto& output : {options.destination.file, options.plot})  // before the work
    if (output) StagingFolder(std::filesystem::path(*output).parent_path()).path();
  if (results) return calibration_findings(*results, options.selection.filter(), request);

  survive_file_size_limit();
  const CalibrationRun run{options.work.value_or(file.filename().replace_extension(".calibration")),
                           options.work.has_value(),
                           options.hardware.backend,
                           options.hardware.devices,
                           options.hardware.thread_count(),
                           warn,
                           note,
                           [] {
                             return [display = std::make_shared<ProgressDisplay>()](const Progress& now) {
                               display->show(now);
                             };
                           }};
  const ThreadLimit limit(run.threads);
  return calibration_findings(std::move(campaign), options.selection.filter(), request, run,
                              stop_on_signals());
}

ExitCode run_calibrate(const CalibrateOptions& options) {
  const CalibrationFindings found = calibrated_file(options);
  print(options.json ? found.findings.json : found.findings.text);
  if (options.destination.file)
    options.destination.write([&](const auto& sink) { sink(found.provision_file); });
  if (options.plot) draw_figure(found.figure, *options.plot);
  return ExitCode::done;
}

}  // namespace

void add_calibrate_command(const Command& program) {
  const Command command =
      program.subcommand("calibrate", "Find the cheapest coefficients with which a rule is safe");
  CalibrateOptions& options = command.runs(run_calibrate);
  command
      .option("file FILE", options.file,
              "A results file, or a yielding campaign (.toml) with free names in its formulas")
      .required();
  command.option("--formula TEXT", options.request.formula,
                 "With results: a design eccentricity in radii, with free names");
  command.option("--free NAME=FROM:TO", options.free, "Each free name and its range, as p=0:4,q=0:0.5")
      .required();
  declare_edge(command, options.edge);
  command.option("--accidental SHARE", options.request.settings.accidental,
                 "With results: give the demand this share of the width");
  declare_allowance(command, options.request.allowance);
  command.flag("--across-interval", options.request.across_interval,
               "The verdict must hold across its interval");
  command.option("--folds N", options.request.folds, "Sets of earthquakes to leave out in turn; 0 for none");
  command.option("--beside NAMES", options.request.beside,
                 "Provisions to compare with, or none; by default five of today's codes");
  declare_provision_files(command, options.provision_files);
  command.option("-o,--output FILE.toml", options.destination.file, "Write the rule as a provision file");
  command.option("--name NAME", options.request.name, "The rule's name in that file");
  command.option("--plot FILE", options.plot, "Draw cost against safety, as .svg, .pdf or .png");
  command.flag("--force", options.destination.force, "Replace existing output files");
  command.flag("--json", options.json, "Print JSON, with every digit");
  command.option("--work DIR", options.work,
                 "Keep a campaign's trials here; by default they go once there is an answer");
  options.hardware.declare(command);
  options.statistic.declare(command);
  options.selection.declare(command);
  options.selection.declare_weights(command);
  options.bootstrap.declare(command);
  command.footer(
      "Example: eccentra calibrate results.h5 --formula \"p*e + q\" --free p=0:4,q=0:0.5\n"
      "         eccentra calibrate collapse.toml --free p=0:0.6 --allow 0.02\n"
      "A campaign's calibration that is stopped or killed resumes with the same command.");
}

}  // namespace eccentra::cli
