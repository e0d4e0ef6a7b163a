#include "engine/design/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {

void validate_check(const Provision& provision, Edge edge, const CheckSettings& settings) {
  if (!provision.governs(edge))
    throw InputError(
        fmt::format("the provision '{}' has no expression for the {} edge; choose another, or "
                    "type a formula",
                    provision.name, name_of(edge)));
  if (settings.accidental && !(*settings.accidental >= 0 && *settings.accidental <= 0.5))
    throw InputError(
        fmt::format("accidental is {:g}; it is a share of the plan's width, from 0 to 0.5: for "
                    "5%, write 0.05",
                    *settings.accidental));
}

CheckedPoint compare_at(const BuildingPoint& building, Edge edge, double demand, double formula) {
  const double needed = displacement_ratio(edge, demand, building.storey());
  const double given = displacement_ratio(edge, formula, building.storey());
  if (std::isnan(demand)) return {building, demand, formula, NAN, NAN};
  const double in_displacement = given > 1e-12 ? needed / given : HUGE_VAL;
  const double unbounded = is_unsafe(in_displacement) ? HUGE_VAL : -HUGE_VAL;
  const double in_eccentricity = formula > 0 ? demand / formula : unbounded;
  return {building, demand, formula, edge == Edge::flexible ? in_eccentricity : in_displacement,
          in_displacement};
}

/// Until the verdict is finished, each waste's mean holds a sum.
void add_point(CoveredVerdict& verdict, const CheckedPoint& point, Fate fate) {
  const bool known = !std::isnan(point.demand);
  const auto worse = [&](const CheckedPoint& worst, bool exceeds) {
    return verdict.points == 0 || (known && (exceeds || std::isnan(worst.demand)));
  };
  if (worse(verdict.worst, std::tie(point.ratio, point.displacement_ratio) >
                               std::tie(verdict.worst.ratio, verdict.worst.displacement_ratio)))
    verdict.worst = point;
  if (worse(verdict.worst_displacement,
            point.displacement_ratio > verdict.worst_displacement.displacement_ratio))
    verdict.worst_displacement = point;
  ++verdict.points;
  verdict.collapsing_points += fate == Fate::collapses ? 1 : 0;
  const bool fails = fate == Fate::collapses || is_unsafe(point.displacement_ratio);
  if (verdict.coverage.buildings.settle(fails, known && fate == Fate::sound)) {
    ++verdict.unsafe_points;
    return;
  }
  const auto add = [](Waste& waste, double excess) {
    waste = {waste.mean + excess, std::max(waste.largest, excess)};
  };
  add(verdict.eccentricity_waste, std::abs(point.formula - point.demand));
  add(verdict.displacement_waste, 1 / point.displacement_ratio - 1);
}

/// @param open  Marks the cells that are not wholly known.
void judge_cells(CoveredVerdict& verdict, const Provision& provision, const Samples& samples,
                 std::size_t index, const Summary* known, std::vector<bool>& open) {
  check_interrupt();
  const std::vector<double> provided =
      provided_eccentricities(provision, samples, verdict.settings, &verdict.coverage.buildings);
  const Summary computed = known != nullptr ? Summary{} : summarise_sparse(samples);
  const Summary& summary = known != nullptr ? *known : computed;
  const std::vector<Fate> fates = cell_fates(samples, samples.family().about().statuses);
  const double period = samples.periods().front();
  for (std::size_t cell = 0; cell < provided.size(); ++cell) {
    if (std::isnan(provided[cell])) continue;
    const double demand =
        summary.demand(cell, verdict.settings.sigmas) + accidental_demand(summary.edge, verdict.settings);
    CheckedPoint point = compare_at(building_at(samples, cell, period), summary.edge, demand, provided[cell]);
    point.case_index = index;
    add_point(verdict, point, fates[cell]);
    verdict.displacement_ratio[cell] =
        std::fmax(verdict.displacement_ratio[cell],
                  fates[cell] == Fate::collapses ? HUGE_VAL : point.displacement_ratio);
    if (fates[cell] == Fate::open || std::isnan(demand)) open[cell] = true;
  }
}

/// Each row's runs of unsafe cells. A run extends the region above it if that has the same ends.
std::vector<UnsafeRegion> unsafe_regions(const Plane& plane, const std::vector<double>& ratios) {
  std::vector<UnsafeRegion> regions;
  std::vector<std::size_t> latest(plane.columns(), SIZE_MAX);  // the last region to start in each column
  for (std::size_t row = 0; row < plane.rows(); ++row) {
    const auto unsafe = [&](std::size_t column) {
      return column < plane.columns() && is_unsafe(ratios[row * plane.columns() + column]);
    };
    for (std::size_t column = 0; column < plane.columns(); ++column) {
      if (!unsafe(column)) continue;
      std::size_t& above = latest[column];
      const double from = plane.frequency_ratio[column];
      while (unsafe(column + 1)) ++column;
      const double to = plane.frequency_ratio[column];
      if (above == SIZE_MAX || regions[above].frequency_ratio.to != to ||
          regions[above].eccentricity.to != plane.eccentricity[row - 1]) {
        above = regions.size();
        regions.push_back({{plane.eccentricity[row]}, {from, to}});
      }
      regions[above].eccentricity.to = plane.eccentricity[row];
    }
  }
  return regions;
}

double exceeding_share(const Provision& provision, const Samples& samples, const CheckSettings& settings) {
  const Edge edge = samples.kind().edge;
  const double extra = accidental_demand(edge, settings);
  const std::vector<double> weights = record_weights(samples.results().header().records, samples.selection());
  double analyses = 0;
  double exceeding = 0;
  const Samples single(samples.results(), samples.selection(), {.edge = edge});
  const auto count_in = [&](const Samples& group) {
    const std::vector<double> provided = provided_eccentricities(provision, group, settings);
    group.for_each(0, provided.size(), [&](std::size_t record, std::span<const double> values) {
      for (std::size_t cell = 0; cell < values.size(); ++cell) {
        analyses += std::isnan(values[cell] - provided[cell]) ? 0 : weights[record];
        exceeding +=
            severe_sign(edge) * (values[cell] + extra - provided[cell]) > 1e-10 ? weights[record] : 0;
      }
    });
  };
  for (const Samples& group : judged_sets(provision, single)) count_in(group);
  return exceeding / analyses;
}

}  // namespace

std::vector<Samples> judged_sets(const Provision& provision, const Samples& samples) {
  std::vector<Samples> sets;
  const std::size_t periods = samples.selection().periods().size();
  for (std::size_t first = 0, count = provision.uses_period() ? 1 : periods; first < periods; first += count)
    for (std::size_t index = 0; index < samples.cases().size(); ++index)
      sets.push_back(samples.at_periods(first, count).in_case(index));
  return sets;
}

BuildingPoint building_at(const Samples& samples, std::size_t cell, double period) {
  const Plane& plane = samples.plane();
  return {plane.eccentricity_at(cell), plane.frequency_ratio_at(cell), period, samples.section(cell)};
}

std::vector<double> provided_eccentricities(const Provision& provision, const Samples& samples,
                                            const CheckSettings& settings, Tally* tally) {
  const double period = samples.periods().front();
  std::vector<double> provided(samples.plane().cells(), NAN);
  for (std::size_t cell = 0; cell < provided.size(); ++cell) {
    const BuildingPoint building = building_at(samples, cell, period);
    const bool symmetric = building.eccentricity == 0 && is_symmetric(samples, cell);
    if (!symmetric && (settings.everywhere || provision.covers(building))) {
      provided[cell] =
          design_eccentricity(provision, samples.kind().edge, building, settings.accidental.has_value());
    } else if (tally != nullptr) {
      tally->leave_out(symmetric ? Omission::symmetric : Omission::out_of_range);
    }
  }
  return provided;
}

double accidental_demand(Edge edge, const CheckSettings& settings) {
  return severe_sign(edge) * radii_in_width * settings.accidental.value_or(0);
}

std::optional<VerdictInterval> verdict_interval(const Provision& provision, const Samples& samples,
                                                const CoveredVerdict& verdict,
                                                std::span<const Summary> summaries) {
  const CheckSettings& settings = verdict.settings;
  const auto resampling = plan_resampling(samples, settings.bootstrap, settings.confidence);
  const double estimate = verdict.worst_displacement.displacement_ratio;
  if (!resampling || std::isnan(estimate)) return std::nullopt;
  if (!std::isfinite(estimate)) return VerdictInterval{*resampling, {estimate, estimate}, true};
  const Edge edge = samples.kind().edge;
  const double spread = severe_sign(edge) * settings.sigmas;
  std::vector<double> worst;
  std::size_t set = 0;
  const auto resample = [&](const Samples& group) {
    // A cell's ratio is a straight line in its demand.
    const std::vector<double> provided = provided_eccentricities(provision, group, settings);
    std::vector<Line> ratios(provided.size());
    for (std::size_t cell = 0; cell < ratios.size(); ++cell) {
      const Section section = group.section(cell);
      const double given = displacement_ratio(edge, provided[cell], section);
      ratios[cell].intercept = displacement_ratio(edge, accidental_demand(edge, settings), section) / given;
      ratios[cell].slope = severe_sign(edge) / edge_lever(edge, section) / given;
    }
    resample_worst(
        group, summaries.empty() ? summarise_sparse(group) : summaries[set++], *resampling,
        [&](std::size_t cell, double mean, double sigma) { return ratios[cell](mean + spread * sigma); },
        worst);
  };
  for (const Samples& group : judged_sets(provision, samples)) resample(group);
  const Interval ratio = resampling->interval(worst, estimate);
  return VerdictInterval{
      *resampling, ratio,
      verdict.safe() ? !is_unsafe(ratio.to) : is_unsafe(ratio.from) || verdict.collapsing_points > 0};
}

CoveredVerdict judge(const Provision& provision, const Samples& samples, const CheckSettings& settings,
                     std::span<const Summary> summaries) {
  validate_check(provision, samples.kind().edge, settings);
  CoveredVerdict verdict{
      {.basis = basis_of(samples, settings.sigmas),
       .settings = settings,
       .by_period = provision.uses_period(),
       .displacement_ratio = std::vector<double>(samples.plane().cells(), NAN)},
      start_coverage(samples.results().header(), samples.selection(),
                     [&](std::size_t axis, Role) { return axis < (provision.uses_period() ? 1 : 2); })};
  if (has_accidental_causes(verdict.basis)) verdict.settings.accidental = settings.accidental.value_or(0);
  verdict.coverage.directions.leave_out(Omission::not_asked,
                                        std::exchange(verdict.coverage.directions.judged, 1) - 1);
  if (verdict.by_period) {
    verdict.basis.samples = samples.at_periods(0, 1).size();
    if (verdict.basis.records < 2)
      throw InputError(
          "a formula in T is judged at each period apart, and a standard deviation then needs "
          "two records; there is one");
  }
  require_two_samples(samples);
  std::vector<bool> open(samples.cells());
  const std::vector<Samples> sets = judged_sets(provision, samples);
  for (std::size_t set = 0; set < sets.size(); ++set)
    judge_cells(verdict, provision, sets[set], set % samples.cases().size(),
                summaries.size() == sets.size() ? &summaries[set] : nullptr, open);
  for (std::size_t cell = 0; cell < open.size(); ++cell)
    if (open[cell] && !is_unsafe(verdict.displacement_ratio[cell])) verdict.displacement_ratio[cell] = NAN;
  verdict.points_out_of_range = verdict.coverage.buildings.count(Omission::out_of_range);
  const auto safe_points =
      static_cast<double>(std::max<std::size_t>(verdict.points - verdict.unsafe_points, 1));
  verdict.eccentricity_waste.mean /= safe_points;
  verdict.displacement_waste.mean /= safe_points;
  verdict.regions = unsafe_regions(samples.plane(), verdict.displacement_ratio);
  // The displacement ratio is a quotient of two peaks, each within the tolerance.
  verdict.within_tolerance =
      verdict.collapsing_points + verdict.coverage.buildings.count(Omission::undecided) == 0 &&
      std::abs(verdict.worst_displacement.displacement_ratio - 1) <
          2 * samples.results().header().solver.tolerance;
  return verdict;
}

FormulaCheck check_formula(const Provision& provision, const Samples& samples,
                           const CheckSettings& settings) {
  CoveredVerdict verdict = judge(provision, samples, settings);
  if (verdict.points == 0)
    throw InputError(
        verdict.points_out_of_range == 0
            ? "there is nothing to judge: the selection has no eccentricity above 0, and no mass or strength "
              "off centre"
            : fmt::format(
                  "there is nothing to judge: no selected building is within the provision's range ({})",
                  provision.range));
  const auto interval = verdict_interval(provision, samples, verdict);
  const double share = exceeding_share(provision, samples, verdict.settings);
  return {std::move(verdict), share, interval};
}

CheckOutcome check_provision(const Provision& provision, const Samples& samples,
                             const CheckSettings& settings) {
  const FormulaCheck found = check_formula(provision, samples, settings);
  return {found.verdict, found.exceeding_share, found.interval};
}

}  // namespace eccentra
