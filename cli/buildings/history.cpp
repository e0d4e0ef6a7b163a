#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "cli/options/destination.hpp"

namespace eccentra::cli {
namespace {

struct BuildingHistoryOptions {
  BuildingArguments building;
  RecordArguments records;
  ShakingRequest shaking;
  std::optional<int> storey;
  CsvDestination series;
};

ExitCode run_building_history(const BuildingHistoryOptions& options) {
  const OpenBuilding open = options.building.open();
  const ShakenBuilding shaken(open, options.shaking, shaking_records(options.records), warn);
  if (options.series.file) {
    const std::size_t storey = shaken.series_storey(options.storey);
    options.series.require_free(*options.series.file,
                                {options.building.path, shaken.records().index().front().source});
    options.series.write([&](const TextSink& sink) { shaken.write_series(storey, sink); });
  } else if (options.storey) {
    throw InputError("--storey", "chooses what --series writes; add that");
  }
  return options.building.show(shaken.peaks(options.building.wanted()));
}

}  // namespace

void add_building_history_command(const Command& building) {
  const Command command =
      building.subcommand("history", "Peak displacements, drifts, shears and torques under records");
  BuildingHistoryOptions& options = command.runs(run_building_history);
  options.building.declare(command);
  options.building.declare_damping(command);
  command.option("--direction", options.shaking.direction, "Of the shaking; by default y").one_of({"x", "y"});
  command.option("--angle DEGREES", options.shaking.angle, "The same in degrees, anticlockwise from x");
  command.flag("--pairs", options.shaking.pairs, "Apply the two horizontals of each recording together");
  command.option("--series FILE.csv", options.series.file, "Write one storey's histories under one record");
  command.option("--storey N", options.storey, "The storey for --series; by default the top one");
  command.flag("--force", options.series.force, "Replace an existing series file");
  options.records.declare(command);
  command.footer("Example: eccentra building history examples/core-and-setback.toml --suite starter");
}

}  // namespace eccentra::cli
