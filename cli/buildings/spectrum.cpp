#include <fmt/format.h>

#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "cli/options/statistics.hpp"
#include "report/buildings/building_output.hpp"

namespace eccentra::cli {
namespace {

struct BuildingSpectrumOptions {
  BuildingArguments building;
  RecordArguments records;
  std::string direction = "y";
  std::string rule = "cqc";
  std::vector<std::string> provisions;
  std::vector<std::string> provision_files;
};

std::vector<Provision> chosen_provisions(const BuildingSpectrumOptions& options) {
  std::vector<Provision> known = provisions_with(options.provision_files);
  if (options.provisions.empty()) return known;
  std::vector<Provision> chosen;
  for (const std::string& name : options.provisions) chosen.push_back(find_provision(known, name));
  return chosen;
}

/// Each mode's pseudo-acceleration, and where it came from.
std::pair<std::vector<double>, std::string> chosen_spectrum(const BuildingSpectrumOptions& options,
                                                            const BuildingFile& file,
                                                            const std::vector<NaturalMode>& modes) {
  const bool tabulated = file.spectrum && !options.records.given();
  const auto records = tabulated ? nullptr : shaking_records(options.records, file);
  try {
    if (tabulated) return {modal_accelerations(*file.spectrum, modes), "the tabulated spectrum"};
    if (!records)
      throw InputError(
          "it has no spectrum; add [spectrum] with period, acceleration and units, or name a record");
    const std::vector<RecordInfo>& index = records->index();
    return {modal_accelerations(*records, modes, file.damping),
            index.size() == 1 ? "the spectrum of " + index.front().name
                              : fmt::format("the mean spectrum of {} records", index.size())};
  } catch (const InputError& error) {
    throw InputError(file.name, error.what());
  }
}

ExitCode run_building_spectrum(const BuildingSpectrumOptions& options) {
  const std::vector<Provision> provisions = chosen_provisions(options);
  const OpenBuilding open = options.building.open();
  const BuildingFile& file = open.file;
  const std::size_t axis = options.direction == "x" ? along_x : along_y;
  const ModalRule rule = parse_modal_rule(options.rule);
  const ResponseGauge gauge(open.structure);
  const ModalResponse response = modal_response(gauge);
  const auto spectrum = chosen_spectrum(options, file, response.modes);
  const SpectrumAnalysis analysis = analyse_spectrum(response, spectrum.first, axis, file.damping);

  const bool own_loads = file.loads && shears_every_storey(file.building, *file.loads, axis);
  const StaticTorques torques = static_torques(
      gauge, own_loads ? *file.loads : triangular_loads(file.building, axis, 1), axis,
      analysis.by(rule).front()[response::shear + axis], response.principal(axis).period(), provisions);
  if (torques.provisions.empty())
    warn(
        "no provision is shown: each needs an expression for the flexible edge, and a plan for every storey");
  const SpectrumFindings findings{file.building, response.modes, analysis, torques, rule, spectrum.second};
  print(options.building.json ? building_spectrum_json(findings)
                              : building_spectrum_text(file.name, findings, !options.provisions.empty()));
  return ExitCode::done;
}

}  // namespace

void add_building_spectrum_command(const Command& building) {
  const Command command =
      building.subcommand("spectrum", "Modal response to a spectrum, and each provision's static torques");
  BuildingSpectrumOptions& options = command.runs(run_building_spectrum);
  options.building.declare(command);
  options.building.declare_damping(command);
  command.option("--direction", options.direction, "Of the shaking").one_of({"x", "y"});
  command.option("--rule", options.rule, "The rule that is shown in full and sets the static base shear")
      .one_of(modal_rule_names());
  command.option("--provision NAMES", options.provisions, "Only these provisions, storey by storey");
  declare_provision_files(command, options.provision_files);
  options.records.declare(command);
  command.footer(
      "Records, if named, take the place of the file's [spectrum].\n"
      "Example: eccentra building spectrum examples/meng-twelve-storeys.toml --provision canada-1977");
}

}  // namespace eccentra::cli
