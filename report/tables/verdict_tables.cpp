#include "report/tables/verdict_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/tables/fit_tables.hpp"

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
        {"...", fmt::format("{} more; --json lists them", verdict.regions.size() - most_regions_printed)});
  return table;
}

Table measure_table(const CheckOutcome& outcome) {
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

}  // namespace

std::string accidental_text(const Provision& provision, const CheckSettings& settings) {
  if (!settings.accidental)
    return "Accidental eccentricity is left out of both sides, since the analyses have none.";
  return fmt::format(
      "Accidental eccentricity: the demand is given {:g} of the plan's width, and the formula {}.",
      *settings.accidental,
      provision.accidental ? "its own, " + provision.accidental->text() : "nothing further");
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

std::string check_text(const Provision& provision, const CheckOutcome& outcome) {
  const Verdict& verdict = outcome.verdict;
  const Edge edge = verdict.basis.kind.edge;
  const std::string statistic = statistic_text(Edge::flexible, verdict.basis.sigmas);
  std::string text = plain_text(
      {.caption =
           verdict.safe()
               ? fmt::format("SAFE: {} covers the {} edge's {} displacement at all {} points.",
                             provision_title(provision), name_of(edge), statistic, verdict.points)
               : fmt::format("UNSAFE: {} falls short of the {} edge's {} displacement at {} of {} points.",
                             provision_title(provision), name_of(edge), statistic, verdict.unsafe_points,
                             verdict.points)});
  for (const std::string& sentence :
       interval_sentences(outcome.interval, verdict.basis, "demand over formula, in displacement,"))
    text += sentence + "\n";
  text += basis_text(verdict.basis) + "\n";
  text += plain_text({.caption = accidental_text(provision, verdict.settings)});
  if (verdict.by_period) text += "The formula uses T, so each period is judged apart.\n";
  if (verdict.points_out_of_range > 0)
    text += fmt::format("{} more points lie outside its range and are not judged.\n",
                        verdict.points_out_of_range);
  if (verdict.within_tolerance)
    text += "The margin is within the solver's tolerance; a finer one could reverse the verdict.\n";
  text += "\n" + plain_text(measure_table(outcome));
  if (!verdict.safe()) text += "\n" + plain_text(region_table(verdict));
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
