#include "report/tables/accidental_output.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/tables/fit_tables.hpp"
#include "report/tables/json_parts.hpp"

namespace eccentra {

std::string causes_text(const Basis& basis) {
  const std::string further = further_causes(basis.cases, basis.model_options);
  const std::optional<Interval> shifts = mass_shifts(basis.cases);
  if (!shifts) return "hold " + further;
  return fmt::format("shift the mass by {} of the width", range_text(shifts->from, shifts->to)) +
         (further.empty() ? "" : " and hold " + further);
}

Table accidental_table(const AccidentalFit& fit) {
  Table table{
      fmt::format("The accidental eccentricity, as a share of the width, that covers {} {} displacement at "
                  "e_r = 0. Most codes ask for 0.05",
                  fit.edges.size() > 1 ? "both edges'" : "the " + name_of(fit.edges.front()) + " edge's",
                  statistic_text(Edge::flexible, fit.sigmas)),
      {"cause", "eccentricity", "interval", "at R_f", "edge / symmetric"}};
  if (fit.totals_vary)
    table.caption +=
        ". The draws also change each storey's total stiffness or strength, which is no torsion and can "
        "outweigh it; keep_totals = true under [uncertainty] leaves that out";
  for (const CauseCover& cover : fit.covers) {
    const double largest = cover.eccentricity[cover.critical];
    table.rows.push_back({cover.causes,
                          std::isfinite(largest) ? decimals_text(largest, 4)
                          : std::isnan(largest)  ? "unknown"
                                                 : "collapses",
                          interval_text(cover.interval),
                          fmt::format("{:g}", fit.frequency_ratio[cover.critical]),
                          decimals_text(cover.edge_ratio[cover.critical], 3)});
  }
  return table;
}

Json accidental_json(const AccidentalFit& fit) {
  Json covers = Json::array();
  for (const CauseCover& cover : fit.covers) {
    Json json{{"causes", cover.causes}};
    for (const auto& [quantity, values] : cover.place.axes) json[quantity.name] = values.front();
    json.update({{"eccentricity", cover.eccentricity[cover.critical]},
                 {"eccentricity_interval", range_json(cover.interval)},
                 {"critical_frequency_ratio", fit.frequency_ratio[cover.critical]},
                 {"eccentricities", cover.eccentricity},
                 {"edge_ratios", cover.edge_ratio},
                 {"totals_vary", fit.totals_vary}});
    covers.push_back(std::move(json));
  }
  return covers;
}

}  // namespace eccentra
