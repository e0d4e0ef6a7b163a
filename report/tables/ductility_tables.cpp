#include "report/tables/verdict_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/tables/coverage_output.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

std::string worst_place(const DuctilityPoint& point, const Plane& plane) {
  if (std::isnan(point.demand)) return "-";
  return building_text({plane.eccentricity_at(point.cell), plane.frequency_ratio_at(point.cell)}, false);
}

std::string ductility_headline(const DuctilityVerdict& verdict) {
  const DuctilityFindings& all = verdict.overall;
  const std::string word = verdict_word(verdict.coverage, all.unsafe_points);
  const std::string rule = strength_words(verdict.provision, verdict.basis.cases.grid);
  const std::string goal = fmt::format(
      "{} ductility at or under {}that of the symmetric building",
      verdict.sides > 2 || !verdict.no_cross_reference.empty() ? "the edges' and the ends'" : "both edges'",
      verdict.allowance > 0 ? fmt::format("{:g} times ", verdict.limit()) : "");
  const std::size_t undecided = verdict.coverage.buildings.count(Omission::undecided);
  if (verdict.safe()) return fmt::format("{}: {} keeps {} at all {} points.", word, rule, goal, all.points);
  if (undecided == all.unsafe_points)
    return fmt::format("{}: it cannot be told whether {} keeps {} at {} of {} points.", word, rule, goal,
                       undecided, all.points);
  std::string sides;
  for (std::size_t side = 0; side < verdict.sides; ++side)
    sides += fmt::format("{}the {} {}at {}",
                         side == 0                  ? ""
                         : side + 1 < verdict.sides ? ", "
                                                    : ", and ",
                         side_words(side), side == 0 ? "exceeds it " : "", all.exceeding_points[side]);
  return fmt::format("{}: {} does not keep {} at {} of {} points: {}.", word, rule, goal,
                     all.unsafe_points - undecided, all.points, sides);
}

}  // namespace

std::string ratio_cell(double ratio) { return std::isnan(ratio) ? "-" : fmt::format("{:.3f}", ratio); }

std::string strength_words(const std::optional<Design>& design, const Grid& grid) {
  if (design) return "design to " + design_words(*design);
  for (const Axis& axis : grid.axes)
    if (axis.quantity.name == "strength_eccentricity") return "the given strength eccentricity";
  return "strength in proportion to stiffness";
}

std::string side_words(std::size_t side) {
  return name_of(static_cast<Edge>(side % 2)) + (side < 2 ? " edge" : " end");
}

std::vector<std::string> ductility_sentences(const DuctilityVerdict& verdict) {
  const DuctilityFindings& all = verdict.overall;
  if (all.points == 0)
    return {"No selected building is eccentric and within the provision's range, so none is judged.",
            coverage_text(verdict.coverage)};
  std::vector<std::string> sentences{ductility_headline(verdict), coverage_text(verdict.coverage),
                                     cost_text(all.cost)};
  if (all.collapsing_points > 0) sentences.push_back(collapsing_text(all.collapsing_points));
  if (!verdict.no_cross_reference.empty()) {
    sentences.push_back("The cross elements are not judged: " + verdict.no_cross_reference + ".");
  } else if (all.unknown_points > 0) {
    sentences.push_back(
        fmt::format("At {} points an analysis of the building or of the symmetric one did not converge, or "
                    "too few survive, so they do not count as safe.",
                    all.unknown_points));
  }
  if (verdict.within_tolerance)
    sentences.emplace_back(
        "The margin is within the solver's tolerance; a finer one could reverse the verdict.");
  for (const std::string& sentence :
       interval_sentences(verdict.interval, verdict.basis, "ratio of ductilities"))
    sentences.push_back(sentence);
  return sentences;
}

Table ductility_table(const DuctilityVerdict& verdict) {
  Table table{
      .caption = fmt::format(
          "Each edge's ductility over the symmetric building's{}: the largest {}, with the mean there",
          verdict.sides > 2 ? " in the same direction" : "",
          statistic_text(Edge::flexible, verdict.basis.sigmas)),
      .headings = {"case", "unsafe"}};
  for (std::size_t side = 0; side < verdict.sides; ++side)
    table.headings.insert(table.headings.end(),
                          {side < 2 ? side_names[side] : side_words(side), "mean", "at"});
  table.headings.insert(table.headings.end(), {"strength: mean", "largest"});
  for (std::size_t index = 0; index < verdict.cases.size(); ++index) {
    const DuctilityFindings& findings = verdict.cases[index];
    if (findings.points == 0) continue;
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {verdict.cases.size() > 1 ? verdict.basis.cases.text(index) : "all",
           fmt::format("{} of {}", findings.unsafe_points, findings.points)};
    for (const DuctilityPoint& worst : std::span(findings.worst).first(verdict.sides))
      row.insert(row.end(),
                 {ratio_cell(worst.demand), ratio_cell(worst.mean), worst_place(worst, verdict.basis.plane)});
    row.insert(row.end(),
               {ratio_cell(findings.cost.judged.mean()), ratio_cell(findings.cost.judged.largest)});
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
      .caption = fmt::format("Envelope of {} of e_e at the {} edge, in radii{}",
                             statistic_text(comparison.edge, sigmas), name_of(comparison.edge),
                             comparison.axis == "strength_reduction" ? "; R is the strength reduction" : ""),
      .headings = {"e_r"}};
  std::vector<Envelope> columns = comparison.yielding;
  if (comparison.elastic) {
    table.headings.emplace_back("elastic");
    columns.insert(columns.begin(), *comparison.elastic);
  }
  for (std::size_t i = 0; i < comparison.yielding.size(); ++i) table.headings.push_back(comparison.label(i));
  for (std::size_t row = 0; row < comparison.eccentricity.size(); ++row) {
    table.rows.push_back({fmt::format("{:g}", comparison.eccentricity[row])});
    for (const Envelope& column : columns) table.rows.back().push_back(ratio_cell(column.value[row]));
  }
  return table;
}

}  // namespace eccentra
