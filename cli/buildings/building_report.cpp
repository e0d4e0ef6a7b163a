#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/options/destination.hpp"
#include "records/text/strings.hpp"
#include "report/findings/report_findings.hpp"

namespace eccentra::cli {
namespace {

struct BuildingReportOptions {
  BuildingArguments building;
  RecordArguments records;
  BuildingReportRequest request;
  bool collapse = false;
  bool no_collapse = false;
  std::optional<std::string> hazard;
  RiskRequest risk;
  std::string output = "report.html";
  CsvDestination destination;
};

ExitCode run_building_report(const BuildingReportOptions& options) {
  if (!options.hazard && (options.risk.curve || options.risk.modelling_uncertainty != 0 ||
                          options.risk.years != RiskRequest{}.years))
    throw InputError("--curve, --modelling-uncertainty and --years are for a rate; add --hazard");
  RecordArguments named = options.records;
  const std::vector<std::string> others = named.take_files_ending(".toml");
  if (others.size() > 1)
    throw InputError(others.back(), "a report sets two buildings side by side, and no more");
  std::vector<OpenBuilding> buildings{options.building.open()};
  for (const std::string& path : others) {
    BuildingArguments other = options.building;
    other.path = path;
    buildings.push_back(other.open());
  }
  BuildingReportRequest request = options.request;
  request.shaking = options.building.on_hardware(request.shaking);
  if (options.collapse && options.no_collapse)
    throw InputError("give either --collapse or --no-collapse, but not both");
  if (options.collapse || options.no_collapse) request.collapse = options.collapse;
  const Warn keep = keeping(request.warnings, warn);
  if (options.hazard) request.risk.emplace(options.risk).hazard = read_hazard_file(*options.hazard, keep);
  options.destination.require_free(options.output);
  const auto records = named.given() ? named.open({}, keep) : nullptr;
  const Findings findings = write_building_report(buildings, request, records, options.output, warn);
  const ExitCode code = options.building.show(findings);
  note("wrote " + printable(options.output));
  return code;
}

}  // namespace

void add_building_report_command(const Command& building) {
  const Command command = building.subcommand(
      "report", "One page with the inputs, checks and results; or two buildings side by side");
  BuildingReportOptions& options = command.runs(run_building_report);
  BuildingReportRequest& request = options.request;
  options.building.declare(command);
  options.building.declare_damping(command);
  command.option("-o,--output FILE.html", options.output, "The page");
  command.flag("--force", options.destination.force, "Replace an existing page");
  declare_shaking(command, request.shaking, "by default x and y in turn");
  declare_drift_limit(command, request.shaking.drift, true);
  command.option("--tolerance SHARE", request.shaking.tolerance,
                 "Of histories that are stepped; by default 0.01");
  declare_regularity(command, request.regularity);
  command.option("--period SECONDS", request.period,
                 "Of every spectral acceleration; by default the first building's first");
  command.flag("--collapse", options.collapse,
               "Search for collapse, as is done anyway for a rate or for two buildings");
  command.flag("--no-collapse", options.no_collapse, "Leave out the search for collapse, and any rates");
  command.option("--hazard FILE", options.hazard, "A hazard curve, for annual rates");
  declare_risk_terms(command, options.risk);
  options.records.declare(command);
  command.footer(
      "A second .toml file is set beside the first, under the same records.\n"
      "Example: eccentra building report examples/hinged-frames.toml --suite starter --mass-shift 0.05\n"
      "With --drift-limit, the exit code is 1 unless that is met.");
}

}  // namespace eccentra::cli
