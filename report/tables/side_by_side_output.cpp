#include "report/tables/side_by_side_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/text/strings.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/json_parts.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {

std::string measure_words(DesignMeasure measure) {
  constexpr std::array words{"Collapse intensity", "Edge ductility", "Edge displacement"};
  return words.at(static_cast<std::size_t>(measure));
}

Table side_by_side_table(const DesignComparison& comparison) {
  if (comparison.buildings == 0)
    return {"The designs are not compared, since no building with torsion is in the range of them all; " +
            advised({Mention::Kind::toggle, "everywhere"}) + " sets the ranges aside."};
  const bool any_lost =
      std::ranges::any_of(comparison.designs, [](const ComparedDesign& one) { return one.lost > 0; });
  Table table{
      fmt::format(
          "The designs on the same {}{}, each over the symmetric building: the mean strength, and the worst "
          "building's {}. "
          "A change is from design {}{}.{}",
          readable_count(comparison.buildings, "building"),
          comparison.damping ? fmt::format(" at {:g}% damping", 100 * *comparison.damping) : "",
          comparison.damping ? statistic_text(Edge::flexible, comparison.sigmas) : "median",
          comparison.designs.front().number,
          comparison.resampling ? fmt::format(", with its {:g}% interval under the same resamples",
                                              100 * comparison.resampling->confidence)
                                : "",
          any_lost ? " Lost buildings collapse or are not wholly known, and may be worse than shown." : ""),
      {"design", "strength"}};
  for (const DesignMeasure measure : comparison.measures)
    table.headings.insert(table.headings.end(), {lowered(measure_words(measure)), "change"});
  if (any_lost) table.headings.emplace_back("lost");
  table.headings.emplace_back("rule");
  for (const ComparedDesign& one : comparison.designs) {
    std::vector<std::string>& row =
        table.rows.emplace_back(std::vector{std::to_string(one.number), decimals_text(one.strength, 3)});
    for (const PairedValue& paired : one.values) {
      const bool shown = table.rows.size() > 1 && std::isfinite(paired.difference);
      row.insert(row.end(),
                 {decimals_text(paired.value, 3), shown ? fmt::format("{:+.3f}", paired.difference) : "-"});
      if (paired.difference_interval) row.back() += " (" + interval_text(paired.difference_interval) + ")";
    }
    if (any_lost) row.push_back(std::to_string(one.lost));
    row.push_back(design_words(one.design));
  }
  return table;
}

Json side_by_side_json(const std::vector<DesignComparison>& comparisons) {
  Json rows = Json::array();
  for (const DesignComparison& comparison : comparisons)
    for (const ComparedDesign& one : comparison.designs) {
      Json row{{"design", one.number},
               {"rule", design_words(one.design)},
               {"damping", comparison.damping ? Json(*comparison.damping) : Json()},
               {"buildings", comparison.buildings},
               {"lost", one.lost},
               {"strength", one.strength}};
      for (std::size_t m = 0; m < one.values.size(); ++m) {
        const PairedValue& paired = one.values[m];
        row[design_measure_names.at(static_cast<std::size_t>(comparison.measures[m]))] = {
            {"ratio", paired.value},
            {"ratio_interval", range_json(paired.interval)},
            {"change", paired.difference},
            {"change_interval", range_json(paired.difference_interval)}};
      }
      rows.push_back(std::move(row));
    }
  return rows;
}

}  // namespace eccentra
