#include "report/buildings/yielding_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/buildings/columns.hpp"
#include "report/page/collapse_figures.hpp"
#include "report/tables/fragility_output.hpp"

namespace eccentra {
namespace {

const char* search_status(const RecordCollapse& record) {
  constexpr std::array names{"standing", "collapsed", "unconverged"};
  return names.at(static_cast<std::size_t>(record.outcome));
}

/// Those that the fit does not give by itself.
std::vector<std::string> search_cautions(const BuildingCollapse& found) {
  const auto rough = std::ranges::count_if(found.records, [&](const RecordCollapse& record) {
    return record.error_estimate > found.query.tolerance;
  });
  if (rough == 0) return {};
  return {fmt::format("The error estimate of {} of the {} capacities exceeds the tolerance.", rough,
                      found.records.size())};
}

}  // namespace

std::string collapse_text(const std::string& name, const YieldingBuilding& building, const RecordSet& records,
                          const BuildingCollapse& found) {
  Table table{fmt::format("The least factor on each record that collapses the building, to {:g}%",
                          100 * found.query.tolerance),
              {"record", "Sa [g]", "status", "factor", "Sa at collapse [g]", "in storey", "error estimate"}};
  for (std::size_t r = 0; r < found.records.size(); ++r) {
    const RecordCollapse& own = found.records[r];
    const RecordInfo& record = records.index()[r];
    const bool collapsed = own.outcome == Outcome::collapsed;
    const auto bounded = [&](double value) { return fmt::format("{}{:.4g}", collapsed ? "" : "> ", value); };
    table.rows.push_back({record.name + (record.synthetic ? " (synthetic)" : ""),
                          fmt::format("{:.4g}", own.spectral_acceleration), search_status(own),
                          bounded(own.factor), bounded(found.capacities[r].value),
                          collapsed ? std::to_string(own.storey + 1) : "-",
                          fmt::format("{:.1e}", own.error_estimate)});
  }
  std::string text =
      shaken_heading(name, building, records) + plain_text(table) +
      fmt::format("\nThe capacity is Sa at collapse [g], at {:.4g} s and 5% damping{}.\n", found.period,
                  records.components() > 1 ? ", as the geometric mean of each pair" : "") +
      fragility_text(found.fragility, found.draws);
  for (const std::string& caution : search_cautions(found)) text += "Caution: " + caution + "\n";
  return text;
}

std::string collapse_json(const YieldingBuilding& building, const RecordSet& records,
                          const BuildingCollapse& found) {
  Json json = shaken_json(building, records);
  json["tolerance"] = found.query.tolerance;
  json["highest"] = found.query.highest;
  json["period"] = found.period;
  json["intensity_units"] = "g";
  json.update(Json::parse(fragility_json(found.fragility, found.draws)));
  for (const std::string& caution : search_cautions(found)) json["cautions"].push_back(caution);
  json["factor"] = Json::parse(fragility_json(found.factor_fragility, found.draws));
  for (std::size_t r = 0; r < found.records.size(); ++r) {
    const RecordCollapse& own = found.records[r];
    const RecordInfo& record = records.index()[r];
    json["records"].push_back(
        {{"name", record.name},
         {"synthetic", record.synthetic},
         {"pga", record.pga},
         {"status", search_status(own)},
         {"factor", own.factor},
         {"spectral_acceleration", own.spectral_acceleration},
         {"capacity", found.capacities[r].value},
         {"collapse_storey", own.outcome == Outcome::collapsed ? Json(own.storey + 1) : Json()},
         {"error_estimate", own.error_estimate}});
  }
  return json_text(json);
}

Figure collapse_figure(const BuildingCollapse& found) {
  Panel panel = fragility_panel("", fmt::format("Spectral acceleration at {:.3g} s [g]", found.period));
  add_fragility(panel, "building", found.capacities, found.fragility, found.draws, 0);
  return {{panel}};
}

}  // namespace eccentra
