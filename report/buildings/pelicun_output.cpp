#include "report/buildings/pelicun_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/buildings/suite_envelope.hpp"

namespace eccentra {
namespace {

/// @param edges  West, east, south and north.
double worse_edge(const double* edges, std::size_t axis) {
  const double* pair = axis == along_y ? edges : edges + 2;
  return std::max(std::abs(pair[0]), std::abs(pair[1]));
}

}  // namespace

std::vector<DemandColumn> demand_columns(const Building& building, const Demands& demands) {
  std::vector<DemandColumn> columns;
  const auto add = [&](const std::string& name, const char* units, const auto& value) {
    DemandColumn& column = columns.emplace_back(DemandColumn{"1-" + name, units});
    for (const RecordDemands& record : demands.records) column.values.push_back(value(record));
  };
  const auto add_by_storey = [&](const char* type, const char* units, std::size_t first, const auto& value) {
    for (std::size_t s = first; s < building.storeys.size(); ++s)
      for (const std::size_t axis : {along_x, along_y})
        add(fmt::format("{}-{}-{}", type, s + 1, axis + 1), units,
            [&](const RecordDemands& record) { return value(record.storeys[s], building.storeys[s], axis); });
  };
  const std::size_t lowest = building.is_isolated() ? 1 : 0;
  add_by_storey("PID", "unitless", lowest,
                [](const YieldedStorey& own, const Storey& storey, std::size_t axis) {
                  return drift_ratio(storey, own.peaks, axis);
                });
  if (demands.residuals)
    add_by_storey("RID", "unitless", lowest,
                  [](const YieldedStorey& own, const Storey& storey, std::size_t axis) {
                    return worse_edge(&own.residual_drifts[response::edge_drift - response::drift], axis) /
                           storey.height;
                  });
  for (const std::size_t axis : {along_x, along_y})
    add(fmt::format("PFA-0-{}", axis + 1), "g",
        [&](const RecordDemands& record) { return record.ground[axis] / gravity; });
  add_by_storey("PFA", "g", 0, [](const YieldedStorey& own, const Storey& /*storey*/, std::size_t axis) {
    return worse_edge(&own.peaks[response::acceleration + 2], axis) / gravity;
  });
  add(fmt::format("SA_{:.2f}-0-1", demands.period), "g",
      [](const RecordDemands& record) { return record.spectral_acceleration; });
  return columns;
}

void export_demands(const std::vector<DemandColumn>& columns, const Demands& demands, const TextSink& sink) {
  CsvRows rows(sink);
  const auto add_row = [&](const std::string& first, auto cell) {
    rows.add(first);
    for (const DemandColumn& column : columns) rows.add(cell(column));
    rows.end_row();
  };
  add_row("record", [](const DemandColumn& column) { return column.name; });
  add_row("Units", [](const DemandColumn& column) { return column.units; });
  for (std::size_t r = 0; r < demands.records.size(); ++r)
    add_row(std::to_string(demands.records[r].record),
            [r](const DemandColumn& column) { return column.values[r]; });
  rows.flush();
}

}  // namespace eccentra
