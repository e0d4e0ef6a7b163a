#include "report/tables/fit_tables.hpp"

#include <fmt/format.h>

#include "engine/design/study.hpp"

namespace eccentra {

Table group_table(const std::vector<GroupFit>& groups) {
  const Basis& basis = groups.front().fit.basis;
  const std::vector<std::size_t> rows = featured_rows(basis.plane);
  Table table{.caption = fmt::format("The groups at {:g}% damping: each envelope, with its interval",
                                     100 * basis.damping),
              .headings = {"group", "records", "earthquakes", "least squares"}};
  for (const std::size_t row : rows)
    table.headings.push_back(fmt::format("e_r = {:g}", basis.plane.eccentricity[row]));
  for (const auto& [name, fit] : groups) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    const std::size_t earthquakes = fit.basis.earthquakes.count;
    cells = {name, std::to_string(fit.basis.records), earthquakes > 0 ? std::to_string(earthquakes) : "-",
             has_curves(fit) ? quadratic_text(fit.curves.quadratic.least_squares) : "-"};
    for (const std::size_t row : rows) {
      cells.push_back(decimals_text(fit.envelope.value[row], 3));
      if (fit.uncertainty) cells.back() += " (" + interval_text(fit.uncertainty->envelope[row]) + ")";
    }
  }
  return table;
}

std::string group_difference_text(const std::vector<GroupFit>& groups) {
  const Plane& plane = groups.front().fit.basis.plane;
  std::string text;
  std::size_t most = 0;
  for (const GroupFit& high : groups)
    for (const GroupFit& low : groups) {
      if (&high == &low || !high.fit.uncertainty || !low.fit.uncertainty) continue;
      std::size_t apart = 0;
      for (std::size_t row = plane.first_eccentric_row(); row < plane.rows(); ++row)
        apart += high.fit.uncertainty->envelope[row].from > low.fit.uncertainty->envelope[row].to ? 1 : 0;
      if (text.empty())
        text = "The groups' intervals overlap at every eccentricity, so no difference stands out.";
      if (apart <= most) continue;
      most = apart;
      text = fmt::format("The interval for {} lies wholly above that for {} at {} of {} eccentricities.",
                         high.name, low.name, apart, plane.rows());
      if (!high.fit.uncertainty->resampling.is_firm() || !low.fit.uncertainty->resampling.is_firm())
        text += " That may be chance: an interval needs ten earthquakes to be trusted.";
    }
  return text;
}

}  // namespace eccentra
