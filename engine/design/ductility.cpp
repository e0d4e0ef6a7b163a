#include "engine/design/ductility.hpp"

#include <algorithm>
#include <cmath>

#include "engine/design/allowance.hpp"

namespace eccentra {
namespace {

/// What the verdict needs to know of each cell of one case.
struct DuctilityCells {
  std::array<Summary, 2> ratios;  ///< By Edge.
  std::vector<double> strength;   ///< The mean over the periods.
  std::vector<bool> collapses;    ///< Under some record at some period, where the symmetric building stands.
  std::vector<bool> unknown;      ///< It collapses where the symmetric building did not converge.
};

std::vector<std::string> judged_variables(const YieldingMeasures& measures) {
  const EdgeVariables& names = measures.ductility;
  return {names.flexible, names.stiff, names.uncoupled.value(), measures.strength};
}

DuctilityCells ductility_cells(const Samples& flexible, const Samples& stiff) {
  const std::size_t cells = flexible.plane().cells();
  DuctilityCells found{{summarise_sparse(flexible), summarise_sparse(stiff)},
                       std::vector<double>(cells),
                       std::vector<bool>(cells),
                       std::vector<bool>(cells)};
  const Selection& selection = flexible.selection();
  const YieldingMeasures measures = flexible.model().yielding().value();
  const std::vector<std::string>& statuses = measures.ductility.statuses;
  for (const std::size_t period : selection.periods()) {
    const std::vector<double> strength =
        flexible.stored(measures.strength, selection.records.front(), period);
    for (std::size_t cell = 0; cell < cells; ++cell) found.strength[cell] += strength[cell];
    for (const std::size_t record : selection.records) {
      const std::vector<double> own = flexible.stored(statuses.front(), record, period);
      const std::vector<double> symmetric = flexible.stored(statuses.back(), record, period);
      for (std::size_t cell = 0; cell < cells; ++cell)
        if (own[cell] == static_cast<double>(Outcome::collapsed) && symmetric[cell] != own[cell])
          (symmetric[cell] == 0 ? found.collapses : found.unknown)[cell] = true;
    }
  }
  for (double& strength : found.strength) strength /= static_cast<double>(selection.periods().size());
  return found;
}

/// Until the verdict is finished, the mean strength holds a sum.
void add_building(DuctilityFindings& findings, const std::array<DuctilityPoint, 2>& edges, double strength,
                  bool collapses, bool unknown, double limit) {
  bool unsafe = collapses || unknown;
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    const double demand = edges[edge].demand;
    unsafe = unsafe || !(demand <= limit);
    findings.exceeding_points[edge] += demand > limit ? 1 : 0;
    if (std::isnan(findings.worst[edge].demand) || demand > findings.worst[edge].demand)
      findings.worst[edge] = edges[edge];
  }
  ++findings.points;
  findings.unsafe_points += unsafe ? 1 : 0;
  findings.collapsing_points += collapses ? 1 : 0;
  findings.unknown_points += unknown && !collapses ? 1 : 0;
  findings.mean_strength += strength;
  findings.largest_strength = std::max(findings.largest_strength, strength);
}

bool within_range(const Provision& provision, const Section& section, const std::vector<double>& periods) {
  return std::all_of(periods.begin(), periods.end(), [&](double period) {
    return provision.covers({section.eccentricity, section.frequency_ratio, period, section});
  });
}

/// @param worst  Each resample's largest demand so far.
void judge_ductility_case(DuctilityVerdict& verdict, const Samples& flexible, const Samples& stiff,
                          bool everywhere, std::vector<double>& worst) {
  const DuctilityCells cells = ductility_cells(flexible, stiff);
  const Plane& plane = flexible.plane();
  const std::size_t index = verdict.cases.size();
  const double sigmas = verdict.basis.sigmas;
  const std::vector<double> blank(plane.rows(), NAN);
  std::vector<bool> judged(plane.cells());
  DuctilityFindings& findings = verdict.cases.emplace_back();
  DuctilityCurves& curves = verdict.curves.emplace_back(DuctilityCurves{{blank, blank}, blank});
  for (std::size_t cell = 0; cell < plane.cells(); ++cell) {
    const std::size_t row = cell / plane.columns();
    if (plane.eccentricity[row] == 0) continue;
    if (verdict.provision && !everywhere &&
        !within_range(*verdict.provision, flexible.section(cell), verdict.basis.periods)) {
      ++verdict.points_out_of_range;
      continue;
    }
    judged[cell] = true;
    std::array<DuctilityPoint, 2> edges;
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      const Summary& ratios = cells.ratios[edge];
      edges[edge] = {index, cell, ratios.mean[cell],
                     ratios.mean[cell] + (sigmas > 0 ? sigmas * ratios.sigma[cell] : 0)};
      curves.demand[edge][row] = std::fmax(curves.demand[edge][row], edges[edge].demand);
    }
    curves.strength[row] = std::fmax(curves.strength[row], cells.strength[cell]);
    for (DuctilityFindings* tally : {&findings, &verdict.overall})
      add_building(*tally, edges, cells.strength[cell], cells.collapses[cell], cells.unknown[cell],
                   verdict.limit());
  }
  findings.mean_strength /= static_cast<double>(findings.points);
  if (!verdict.interval) return;
  const auto demand = [&](std::size_t cell, double mean, double sigma) {
    return judged[cell] ? mean + sigmas * sigma : NAN;
  };
  resample_worst(flexible, cells.ratios[0], verdict.interval->resampling, demand, worst);
  resample_worst(stiff, cells.ratios[1], verdict.interval->resampling, demand, worst);
}

}  // namespace

bool has_ductilities(const ResultsHeader& header) {
  const auto measures = stored_model(header)->yielding();
  if (!measures) return false;
  const std::vector<std::string> names = judged_variables(*measures);
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return has_variable(header, name); });
}

DuctilityVerdict judge_ductility(const Results& results, const Selection& selection,
                                 const DuctilitySettings& settings) {
  const auto measures = stored_model(results.header())->yielding();
  if (!measures) throw InputError("these results are of elastic buildings, which have no ductility");
  for (const std::string& name : judged_variables(*measures))
    if (!has_variable(results.header(), name)) throw InputError(missing_variable(results.header(), name));
  const auto samples_of = [&](Edge edge) {
    return Samples(results, selection,
                   {edge, settings.pooling, Measure::displacement_ratio, measures->ductility});
  };
  const Samples flexible = samples_of(Edge::flexible);
  const Samples stiff = samples_of(Edge::stiff);
  DuctilityVerdict verdict{basis_of(flexible, settings.sigmas), measures->design};
  verdict.allowance = validated_allowance(settings.allowance);
  if (settings.sigmas > 0) require_two_samples(flexible);
  if (const auto resampling = plan_resampling(flexible, settings.bootstrap, settings.confidence))
    verdict.interval = VerdictInterval{*resampling};
  std::vector<double> worst;
  for (std::size_t index = 0; index < flexible.cases().size(); ++index)
    judge_ductility_case(verdict, flexible.in_case(index), stiff.in_case(index), settings.everywhere, worst);
  if (std::isnan(verdict.overall.worst_ratio())) verdict.interval.reset();
  if (verdict.interval) {
    const Interval ratio = verdict.interval->resampling.interval(worst, verdict.overall.worst_ratio());
    verdict.interval->ratio = ratio;
    verdict.interval->holds = verdict.safe()
                                  ? ratio.to <= verdict.limit()
                                  : ratio.from > verdict.limit() || verdict.overall.collapsing_points > 0;
  }
  verdict.overall.mean_strength /= static_cast<double>(verdict.overall.points);
  // A ratio is a quotient of two peaks, each within the tolerance.
  verdict.within_tolerance =
      verdict.overall.collapsing_points + verdict.overall.unknown_points == 0 &&
      std::abs(verdict.overall.worst_ratio() / verdict.limit() - 1) < 2 * results.header().solver.tolerance;
  return verdict;
}

}  // namespace eccentra
