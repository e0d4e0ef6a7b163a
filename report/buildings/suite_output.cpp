#include "report/buildings/building_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

Table suite_records_table(const Building& building, const RecordSet& records, const SuitePeaks& peaks) {
  Table table{"Peaks under each record",
              {"record", "PGA [g]", "roof edge [m]", "edge drift / height", "in storey", "base shear x [N]",
               "base shear y [N]", "base torque [N m]"}};
  for (std::size_t r = 0; r < peaks.records.size(); ++r) {
    const std::vector<StoreyResponse>& storeys = peaks.records[r];
    const auto worst_edge = [&](std::size_t s, std::size_t first) {
      return *std::max_element(storeys[s].begin() + first, storeys[s].begin() + first + 4);
    };
    const auto drift = [&](std::size_t s) {
      return worst_edge(s, response::edge_drift) / building.storeys[s].height;
    };
    std::size_t worst = 0;
    for (std::size_t s = 1; s < storeys.size(); ++s)
      if (drift(s) > drift(worst)) worst = s;
    const RecordInfo& record = records.index()[r];
    const StoreyResponse& base = storeys.front();
    const double shear = std::max(base[response::shear + along_x], base[response::shear + along_y]);
    table.rows.push_back(
        {record.name + (record.synthetic ? " (synthetic)" : ""), fmt::format("{:.3f}", record.pga / gravity),
         number_text(worst_edge(storeys.size() - 1, response::edge_displacement)), number_text(drift(worst)),
         std::to_string(worst + 1), number_text(base[response::shear + along_x], shear),
         number_text(base[response::shear + along_y], shear), number_text(base[response::torque], shear)});
  }
  return table;
}

}  // namespace

std::string suite_text(const std::string& name, const Building& building, const RecordSet& records,
                       const Shaking& shaking, const SuitePeaks& peaks) {
  const std::size_t count = peaks.records.size();
  std::string text =
      building_heading(name, building) +
      fmt::format("Shaken at {:g} degrees from x{}, with {:g}% damping in every mode\n\n", shaking.angle,
                  records.components() > 1 ? " by the first of each pair" : "", 100 * shaking.damping) +
      plain_text(suite_records_table(building, records, peaks)) + "\n";
  if (count == 1) return text + response_text(peaks.mean, ": peaks");
  return text + response_text(peaks.mean, fmt::format(": mean of {} peaks", count)) + "\n" +
         response_text(peaks.largest, fmt::format(": largest of {} peaks", count));
}

std::string suite_json(const Building& building, const RecordSet& records, const Shaking& shaking,
                       const SuitePeaks& peaks) {
  Json json = building_json(building);
  json["angle"] = shaking.angle;
  json["components"] = records.components();
  json["damping"] = shaking.damping;
  json["mean"] = columns_json(response_columns(peaks.mean));
  json["largest"] = columns_json(response_columns(peaks.largest));
  for (std::size_t r = 0; r < peaks.records.size(); ++r) {
    const RecordInfo& record = records.index()[r];
    Json own{{"name", record.name}, {"synthetic", record.synthetic}, {"pga", record.pga}};
    own.update(columns_json(response_columns(peaks.records[r])));
    json["records"].push_back(own);
  }
  return json_text(json);
}

}  // namespace eccentra
