#include "report/tables/verdict_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

std::string worst_place(const DuctilityPoint& point, const Plane& plane) {
  if (std::isnan(point.demand)) return "-";
  return building_text(
      {plane.eccentricity[point.cell / plane.columns()], plane.frequency_ratio[point.cell % plane.columns()]},
      false);
}

}  // namespace

std::string ratio_cell(double ratio) { return std::isnan(ratio) ? "-" : fmt::format("{:.3f}", ratio); }

std::string strength_words(const std::optional<Provision>& design, const Grid& grid) {
  if (design) {
    const Provision& provision = *design;
    std::string rule = provision.name;
    if (rule.empty() && provision.primary) rule = provision.primary->text();
    if (provision.name.empty() && provision.secondary)
      rule +=
          fmt::format("{}{} on the stiff side", rule.empty() ? "" : ", with ", provision.secondary->text());
    return fmt::format("design to {} ({} accidental eccentricity)", rule,
                       provision.accidental ? "with" : "without");
  }
  for (const Axis& axis : grid.axes)
    if (axis.quantity.name == "strength_eccentricity") return "the given strength eccentricity";
  return "strength in proportion to stiffness";
}

std::string strength_sentence(double mean, double largest) {
  return fmt::format(
      "The total strength is {:.3f} times the symmetric building's on average, and at most {:.3f} times.",
      mean, largest);
}

std::vector<std::string> ductility_sentences(const DuctilityVerdict& verdict) {
  const DuctilityFindings& all = verdict.overall;
  if (all.points == 0)
    return {"No selected building is eccentric and within the provision's range, so none is judged."};
  const std::string rule = strength_words(verdict.provision, verdict.basis.cases.grid);
  const std::string limit =
      fmt::format("at or under {}that of the symmetric building",
                  verdict.allowance > 0 ? fmt::format("{:g} times ", verdict.limit()) : "");
  std::vector<std::string> sentences{
      verdict.safe()
          ? fmt::format("SAFE: {} keeps both edges' ductility {} at "
                        "all {} points.",
                        rule, limit, all.points)
          : fmt::format("UNSAFE: {} does not keep both edges' ductility {} "
                        "at {} of {} points: the flexible edge exceeds it at {}, and the stiff edge at {}.",
                        rule, limit, all.unsafe_points, all.points, all.exceeding_points[0],
                        all.exceeding_points[1]),
      strength_sentence(all.mean_strength, all.largest_strength)};
  if (all.collapsing_points > 0)
    sentences.push_back(
        fmt::format("At {} points the building collapses under a record that the symmetric one survives.",
                    all.collapsing_points));
  if (all.unknown_points > 0)
    sentences.push_back(fmt::format(
        "At {} points the building collapses under a record for which the symmetric one did not converge. "
        "Whether that one stands is unknown, so they do not count as safe.",
        all.unknown_points));
  if (verdict.points_out_of_range > 0)
    sentences.push_back(fmt::format("{} more points lie outside the provision's range and are not judged.",
                                    verdict.points_out_of_range));
  if (verdict.within_tolerance)
    sentences.emplace_back(
        "The margin is within the solver's tolerance; a finer one could reverse the verdict.");
  for (const std::string& sentence :
       interval_sentences(verdict.interval, verdict.basis, "ratio of ductilities"))
    sentences.push_back(sentence);
  return sentences;
}

Table ductility_table(const DuctilityVerdict& verdict) {
  Table table{.caption = fmt::format(
                  "Each edge's ductility over the symmetric building's: the largest {}, with the mean there",
                  statistic_text(Edge::flexible, verdict.basis.sigmas)),
              .headings = {"case", "unsafe", "flexible", "mean", "at", "stiff", "mean", "at",
                           "strength: mean", "largest"}};
  for (std::size_t index = 0; index < verdict.cases.size(); ++index) {
    const DuctilityFindings& findings = verdict.cases[index];
    if (findings.points == 0) continue;
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {verdict.cases.size() > 1 ? verdict.basis.cases.text(index) : "all",
           fmt::format("{} of {}", findings.unsafe_points, findings.points)};
    for (const DuctilityPoint& worst : findings.worst)
      row.insert(row.end(),
                 {ratio_cell(worst.demand), ratio_cell(worst.mean), worst_place(worst, verdict.basis.plane)});
    row.insert(row.end(), {ratio_cell(findings.mean_strength), ratio_cell(findings.largest_strength)});
  }
  return table;
}

std::string ductility_text(const DuctilityVerdict& verdict) {
  std::string text;
  for (const std::string& sentence : ductility_sentences(verdict)) text += plain_text({.caption = sentence});
  return text + basis_text(verdict.basis) + "\n\n" + plain_text(ductility_table(verdict));
}

Table comparison_table(const YieldingComparison& comparison, double sigmas) {
  Table table{
      .caption = fmt::format("Envelope of {} of e_e at the {} edge, in radii; R is the strength reduction",
                             statistic_text(comparison.edge, sigmas), name_of(comparison.edge)),
      .headings = {"e_r"}};
  std::vector<Envelope> columns = comparison.yielding;
  if (comparison.elastic) {
    table.headings.emplace_back("elastic");
    columns.insert(columns.begin(), *comparison.elastic);
  }
  for (const double reduction : comparison.strength_reduction)
    table.headings.push_back(fmt::format("R = {:g}", reduction));
  for (std::size_t row = 0; row < comparison.eccentricity.size(); ++row) {
    table.rows.push_back({fmt::format("{:g}", comparison.eccentricity[row])});
    for (const Envelope& column : columns) table.rows.back().push_back(ratio_cell(column.value[row]));
  }
  return table;
}

}  // namespace eccentra
