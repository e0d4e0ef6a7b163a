#include <fmt/format.h>

#include <cmath>

#include "cli/buildings/building_arguments.hpp"
#include "cli/commands.hpp"
#include "cli/options/destination.hpp"
#include "engine/campaign/threads.hpp"
#include "engine/motions/pairs.hpp"
#include "report/buildings/building_output.hpp"

namespace eccentra::cli {
namespace {

struct BuildingHistoryOptions {
  BuildingArguments building;
  RecordArguments records;
  std::optional<std::string> direction;
  std::optional<double> angle;
  bool pairs = false;
  std::optional<int> storey;
  CsvDestination series;
};

double chosen_angle(const BuildingHistoryOptions& options) {
  if (options.direction && options.angle)
    throw InputError("give either --direction or --angle, but not both");
  const double angle = options.angle.value_or(options.direction == "x" ? 0 : 90);
  if (!(std::abs(angle) <= 360)) throw InputError("--angle", "must be in degrees, from -360 to 360");
  return angle;
}

/// The storey whose series is written, from 0.
std::size_t series_storey(const BuildingHistoryOptions& options, std::size_t storeys,
                          const RecordSet& records) {
  const int storey = options.storey.value_or(static_cast<int>(storeys));
  if (storey < 1 || storey > static_cast<int>(storeys))
    throw InputError("--storey",
                     fmt::format("there is no storey {}; choose one from 1 to {}", storey, storeys));
  if (options.storey && !options.series.file)
    throw InputError("--storey", "chooses what --series writes; add that");
  if (options.series.file && records.index().size() > 1)
    throw InputError("--series",
                     fmt::format("is for one record, but there are {}; name one", records.index().size()));
  if (options.series.file)
    options.series.require_free(*options.series.file,
                                {options.building.path, records.index().front().source});
  return static_cast<std::size_t>(storey) - 1;
}

ExitCode run_building_history(const BuildingHistoryOptions& options) {
  const double angle = chosen_angle(options);
  const OpenBuilding open = options.building.open();
  const BuildingFile& file = open.file;
  auto records = shaking_records(options.records, file);
  if (!records)
    throw InputError(file.name, "no records are named; give files, folders or --suite, or add [records]");
  if (options.pairs) records = pair_records(records, warn);
  const std::size_t storey = series_storey(options, open.structure.storeys(), *records);

  const ThreadLimit limit(default_threads());
  const Shaking shaking{angle, file.damping};
  const ModalResponse response = modal_response(ResponseGauge(open.structure));
  const SuitePeaks peaks = suite_peaks(file.building, response, *records, shaking);
  if (options.series.file)
    options.series.write([&](const TextSink& sink) {
      export_series(storey_series(response, storey, *records, 0, shaking), records->index().front().dt, sink);
    });
  print(options.building.json ? suite_json(file.building, *records, shaking, peaks)
                              : suite_text(file.name, file.building, *records, shaking, peaks));
  return ExitCode::done;
}

}  // namespace

void add_building_history_command(const Command& building) {
  const Command command =
      building.subcommand("history", "Peak displacements, drifts, shears and torques under records");
  BuildingHistoryOptions& options = command.runs(run_building_history);
  options.building.declare(command);
  options.building.declare_damping(command);
  command.option("--direction", options.direction, "Of the shaking; by default y").one_of({"x", "y"});
  command.option("--angle DEGREES", options.angle, "The same in degrees, anticlockwise from x");
  command.flag("--pairs", options.pairs, "Apply the two horizontals of each recording together");
  command.option("--series FILE.csv", options.series.file, "Write one storey's histories under one record");
  command.option("--storey N", options.storey, "The storey for --series; by default the top one");
  command.flag("--force", options.series.force, "Replace an existing series file");
  options.records.declare(command);
  command.footer("Example: eccentra building history examples/core-and-setback.toml --suite starter");
}

}  // namespace eccentra::cli
