#include "report/findings/demand_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/buildings/building_collapse.hpp"
#include "report/buildings/pelicun_output.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

/// Along x and along y, at the worst of the angles.
PlanVector peak_ground(const Components& components, const std::vector<double>& angles) {
  PlanVector peaks{};
  for (const double angle : angles) {
    const std::array directions{heading(angle), heading(angle - 90)};
    for (std::size_t i = 0; i < components.front()->acceleration.size(); ++i)
      for (const std::size_t axis : {along_x, along_y}) {
        double sum = 0;
        for (std::size_t c = 0; c < components.size(); ++c)
          sum += directions.at(c)[axis] * components[c]->acceleration[i];
        peaks[axis] = std::max(peaks[axis], std::abs(sum));
      }
  }
  return peaks;
}

}  // namespace

std::string demands_csv(const OpenBuilding& open, const ShakingRequest& request, std::optional<double> period,
                        std::shared_ptr<const RecordSet> records, const Warn& warn) {
  Demands demands{chosen_period(open, period), open.file.building.yields()};
  records = chosen_records(open, request, std::move(records), warn);
  ShakingRequest unpaired = request;  // the records are pairs already
  unpaired.pairs = false;
  const ShakenBuilding shaken(open, unpaired, records, warn);
  const std::vector<YieldedRecord>& found = shaken.envelope().worst.records;
  const std::vector<double> angles = chosen_shaking(open, request).angles();
  for (std::size_t r = 0; r < found.size(); ++r)
    if (found[r].outcome == Outcome::sound) {
      const Components components = records->load_components(r);
      demands.records.push_back({r, spectral_intensity(components, demands.period),
                                 peak_ground(components, angles), found[r].storeys});
    }
  const auto count = [&](Outcome outcome) {
    return std::ranges::count(found, outcome, &YieldedRecord::outcome);
  };
  const std::string lost = fmt::format("of the {} records, {} collapse the building and {} do not converge",
                                       found.size(), count(Outcome::collapsed), count(Outcome::unconverged));
  if (demands.records.empty())
    throw InputError(open.file.name, lost + ", so there are no demands; scale them down");
  if (demands.records.size() < found.size())
    warn(lost +
         ". Those have no row, so the demands hold only if it stands; give pelicun its collapse fragility "
         "too, from " +
         mention::command("building collapse"));
  if (records->components() == 1 && angles.size() == 1)
    warn(
        fmt::format("the building is shaken in one direction only, so the demands across that are too low; "
                    "{} shakes it both ways",
                    mention::toggle("pairs")));

  const std::vector<DemandColumn> columns = demand_columns(open.file.building, demands);
  const auto has_zero = [](const DemandColumn& column) { return std::ranges::count(column.values, 0.0) > 0; };
  if (const auto first = std::ranges::find_if(columns, has_zero); first != columns.end())
    warn(fmt::format(
        "{} of the columns, such as {}, hold a 0, to which pelicun cannot fit a lognormal distribution; give "
        "those the family 'empirical' there",
        std::ranges::count_if(columns, has_zero), first->name));
  std::string text;
  export_demands(columns, demands, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace eccentra
