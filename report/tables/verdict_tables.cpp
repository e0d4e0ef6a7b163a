#include "report/tables/verdict_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/tables/accidental_output.hpp"
#include "report/tables/coverage_output.hpp"
#include "report/tables/fit_tables.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_regions_printed = 40;

std::string quotient_text(double ratio) {
  return std::isfinite(ratio) ? fmt::format("{:.3f}", ratio) : "undefined, as the formula gives 0 or less";
}

Table region_table(const Verdict& verdict) {
  Table table{.caption = verdict.by_period ? "Unsafe regions, at one period or more" : "Unsafe regions",
              .headings = {"e_r", "R_f"}};
  for (std::size_t r = 0; r < std::min(verdict.regions.size(), most_regions_printed); ++r) {
    const auto& [e, ratio] = verdict.regions[r];
    table.rows.push_back({range_text(e.from, e.to), range_text(ratio.from, ratio.to)});
  }
  if (verdict.regions.size() > most_regions_printed)
    table.rows.push_back(
        {"...", fmt::format("{} more; {} lists them", verdict.regions.size() - most_regions_printed,
                            advised({Mention::Kind::field, "unsafe_regions"}))});
  return table;
}

Table measure_table(const FormulaCheck& outcome) {
  const Verdict& verdict = outcome.verdict;
  const bool flexible = verdict.basis.kind.edge == Edge::flexible;
  const CheckedPoint& worst = verdict.worst;
  Table table{
      .rows = {{"worst point", fmt::format("{}: demand {:.4f}, formula {:.4f} (in radii)",
                                           point_text(verdict, worst), worst.demand, worst.formula)}}};
  if (flexible) table.rows.push_back({"demand / formula, in eccentricity", quotient_text(worst.ratio)});
  table.rows.push_back({"demand / formula, in displacement",
                        fmt::format("{}, at {}", quotient_text(verdict.worst_displacement.displacement_ratio),
                                    point_text(verdict, verdict.worst_displacement))});
  table.rows.push_back({"single analyses that exceed it", percent_text(outcome.exceeding_share)});
  if (verdict.unsafe_points == verdict.points) return table;
  table.rows.push_back({"waste where safe, in eccentricity",
                        fmt::format("{:.4f} radii on average, {:.4f} at most",
                                    verdict.eccentricity_waste.mean, verdict.eccentricity_waste.largest)});
  table.rows.push_back(
      {"waste where safe, in displacement",
       fmt::format("{} on average, {} at most", percent_text(verdict.displacement_waste.mean),
                   percent_text(verdict.displacement_waste.largest))});
  return table;
}

/// How accidental eccentricity enters each side of a check.
std::string accidental_text(const Provision& provision, const Verdict& verdict) {
  const std::optional<double> added = verdict.settings.accidental;
  if (!added)
    return "Accidental eccentricity is left out of both sides, since the selected analyses do not shift the "
           "mass across the shaking.";
  const std::string own =
      provision.accidental ? "its own, " + provision.accidental->text() : "nothing further";
  const std::optional<Interval> shifts = mass_shifts(verdict.basis.cases);
  if (!further_causes(verdict.basis.cases, verdict.basis.model_options).empty())
    return fmt::format(
        "Accidental eccentricity: the analyses {}. The demand is given {}, and the formula {}.",
        causes_text(verdict.basis), *added > 0 ? fmt::format("{:g} on top of that", *added) : "no more", own);
  if (!shifts)
    return fmt::format(
        "Accidental eccentricity: the demand is given {:g} of the plan's width, and the formula {}.", *added,
        own);
  const Edge edge = verdict.basis.kind.edge;
  const bool adverse = edge == Edge::flexible ? shifts->to > 0 : shifts->from < 0;
  return fmt::format(
      "Accidental eccentricity: the analyses shift the mass by {} of the plan's width{}. The demand is given "
      "{}, and the formula {}.",
      range_text(shifts->from, shifts->to),
      adverse ? "" : fmt::format(", but never towards the {} edge", name_of(edge)),
      *added > 0 ? fmt::format("{:g} on top of that", *added) : "no more", own);
}

}  // namespace

std::string collapsing_text(std::size_t points) {
  return fmt::format("At {} points the building collapses under a record that the symmetric one survives.",
                     points);
}

std::vector<std::string> interval_sentences(const std::optional<VerdictInterval>& interval,
                                            const Basis& basis, const std::string& ratio) {
  std::vector<std::string> sentences =
      resampling_cautions(basis.earthquakes, interval ? std::optional(interval->resampling) : std::nullopt);
  if (interval && std::isfinite(interval->ratio.from))
    sentences.insert(
        sentences.begin(),
        fmt::format("The verdict {} across the {:g}% interval: {}, the worst {} lies from {:.3f} to {:.3f}.",
                    interval->holds ? "holds" : "does not hold", 100 * interval->resampling.confidence,
                    resampling_text(interval->resampling, basis.earthquakes), ratio, interval->ratio.from,
                    interval->ratio.to));
  return sentences;
}

std::string provision_title(const Provision& provision) {
  return provision.title + (provision.confirmed ? "" : " (unconfirmed)");
}

std::string building_text(const BuildingPoint& building, bool with_period) {
  return fmt::format("e_r = {:g}, R_f = {:g}{}", building.eccentricity, building.frequency_ratio,
                     with_period ? fmt::format(", T = {:g} s", building.period) : "");
}

std::string point_text(const Verdict& verdict, const CheckedPoint& point) {
  std::string text = building_text(point.building, verdict.by_period);
  if (verdict.basis.cases.size() > 1) text += ", " + verdict.basis.cases.text(point.case_index);
  const double own = point.building.storey().eccentricity;
  if (std::abs(own - point.building.eccentricity) > 1e-9)
    text += fmt::format(" (the storey's e is {:.3f})", own);
  return text;
}

std::string check_text(const Provision& provision, const FormulaCheck& outcome) {
  const CoveredVerdict& verdict = outcome.verdict;
  const std::string word = verdict_word(verdict.coverage, verdict.unsafe_points);
  const std::string title = provision_title(provision);
  const std::string demand = fmt::format("the {} edge's {} displacement", name_of(verdict.basis.kind.edge),
                                         statistic_text(Edge::flexible, verdict.basis.sigmas));
  const std::size_t undecided = verdict.coverage.buildings.count(Omission::undecided);
  std::string text = plain_text(
      {.caption = verdict.safe()
                      ? fmt::format("{}: {} covers {} at all {} points.", word, title, demand, verdict.points)
                  : undecided == verdict.unsafe_points
                      ? fmt::format("{}: it cannot be told whether {} covers {} at {} of {} points.", word,
                                    title, demand, undecided, verdict.points)
                      : fmt::format("{}: {} falls short of {} at {} of {} points.", word, title, demand,
                                    verdict.unsafe_points - undecided, verdict.points)});
  text += coverage_text(verdict.coverage) + "\n";
  if (verdict.collapsing_points > 0) text += collapsing_text(verdict.collapsing_points) + "\n";
  for (const std::string& sentence :
       interval_sentences(outcome.interval, verdict.basis, "demand over formula, in displacement,"))
    text += sentence + "\n";
  text += basis_text(verdict.basis) + "\n";
  text += plain_text({.caption = accidental_text(provision, verdict)});
  if (verdict.by_period) text += "The formula uses T, so each period is judged apart.\n";
  if (verdict.within_tolerance)
    text += "The margin is within the solver's tolerance; a finer one could reverse the verdict.\n";
  if (!std::isnan(verdict.worst.demand)) text += "\n" + plain_text(measure_table(outcome));
  if (!verdict.regions.empty()) text += "\n" + plain_text(region_table(verdict));
  if (!provision.name.empty()) text += "\n" + plain_text(provision_table(provision));
  return text;
}

Table provision_list(const std::vector<Provision>& provisions) {
  Table table{.headings = {"name", "edges", "title"}};
  for (const Provision& provision : provisions) {
    const std::string edges = !provision.governs(Edge::stiff) ? "flexible"
                              : provision.primary             ? "both"
                                                              : "stiff";
    table.rows.push_back({provision.name, edges, provision_title(provision)});
  }
  return table;
}

Table provision_table(const Provision& provision) {
  const auto expression = [](const std::optional<Formula>& formula) {
    return formula ? formula->text() : "none";
  };
  Table table{.caption = provision.name + ": " + provision_title(provision),
              .rows = {{"source", provision.source},
                       {"primary [radii]", expression(provision.primary)},
                       {"secondary [radii]", expression(provision.secondary)},
                       {"accidental [widths]", expression(provision.accidental)},
                       {"range", provision.range}}};
  if (!provision.relief) table.rows.push_back({"relief", "torsion may not relieve the stiff edge"});
  if (!provision.note.empty()) table.rows.push_back({"note", provision.note});
  return table;
}

}  // namespace eccentra
