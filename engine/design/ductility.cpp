#include "engine/design/ductility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/design/allowance.hpp"
#include "engine/design/cross_reference.hpp"
#include "engine/models/inelastic_variables.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

std::vector<std::string> judged_variables(const YieldingMeasures& measures) {
  const EdgeVariables& names = measures.ductility;
  return {names.flexible, names.stiff, names.uncoupled.value(), measures.strength};
}

/// The mean over the periods, in each cell.
std::vector<double> cell_strengths(const Samples& samples, const std::string& variable) {
  const Selection& selection = samples.selection();
  std::vector<double> strengths(samples.cells());
  for (const std::size_t period : selection.periods()) {
    const std::vector<double> stored = samples.stored(variable, selection.records.front(), period);
    for (std::size_t cell = 0; cell < stored.size(); ++cell) strengths[cell] += stored[cell];
  }
  for (double& strength : strengths) strength /= static_cast<double>(selection.periods().size());
  return strengths;
}

/// One building, as the verdict sees it.
struct DuctileBuilding {
  BySide<DuctilityPoint> sides;
  double strength = 0;
  bool collapses = false;
  bool known = true;  ///< No analysis and no demand is missing.
  bool exceeds = false;
};

void add_building(DuctilityFindings& findings, const DuctileBuilding& building, double limit) {
  for (std::size_t side = 0; side < building.sides.size(); ++side) {
    const double demand = building.sides[side].demand;
    findings.exceeding_points[side] += demand > limit ? 1 : 0;
    if (std::isnan(findings.worst[side].demand) || demand > findings.worst[side].demand)
      findings.worst[side] = building.sides[side];
  }
  ++findings.points;
  findings.unsafe_points += building.exceeds || building.collapses || !building.known ? 1 : 0;
  findings.collapsing_points += building.collapses ? 1 : 0;
  findings.unknown_points += !building.known && !building.collapses ? 1 : 0;
  findings.cost.judged.add(building.strength);
}

/// @param sides  The samples of each side that is judged, in one case.
void judge_ductility_case(DuctilityVerdict& verdict, const std::vector<Samples>& sides,
                          const DuctilitySettings& settings) {
  const Samples& first = sides.front();
  const Plane& plane = first.plane();
  const auto shaken = shaken_directions(first);
  std::map<std::size_t, Summary> ratios;  // of the sides that have a reference which moves
  for (std::size_t side = 0; side < sides.size(); ++side)
    if (shaken[side < 2 ? along_y : along_x]) ratios[side] = summarise_sparse(sides[side]);
  std::vector<std::string> statuses = first.kind().variables.value().statuses;
  if (sides.size() > 2) statuses.push_back(cross_ductility_variables().statuses.back());
  const std::vector<Fate> fates = cell_fates(first, statuses);
  const std::vector<double> strengths =
      cell_strengths(first, first.family().about().yielding.value().strength);

  const std::size_t index = verdict.cases.size();
  const double sigmas = verdict.basis.sigmas;
  const std::vector<double> blank(plane.rows(), NAN);
  std::vector<bool> judged(plane.cells());
  DuctilityFindings& findings = verdict.cases.emplace_back();
  DuctilityCurves& curves = verdict.curves.emplace_back(DuctilityCurves{{blank, blank, blank, blank}, blank});
  Tally& tally = verdict.coverage.buildings;
  for (std::size_t cell = 0; cell < plane.cells(); ++cell) {
    for (DuctilityFindings* some : {&findings, &verdict.overall}) some->cost.selected.add(strengths[cell]);
    const bool symmetric = is_symmetric(first, cell, settings.alongside);
    judged[cell] =
        !symmetric &&
        (settings.everywhere ||
         std::ranges::all_of(verdict.basis.periods, [&, section = first.section(cell)](double period) {
           return all_cover(verdict.provision, settings.alongside, section, period);
         }));
    if (!judged[cell]) {
      tally.leave_out(symmetric ? Omission::symmetric : Omission::out_of_range);
      continue;
    }
    const std::size_t row = cell / plane.columns();
    DuctileBuilding building{
        .strength = strengths[cell],
        .collapses = fates[cell] == Fate::collapses,
        .known = fates[cell] != Fate::open && (verdict.no_cross_reference.empty() || !shaken[along_x])};
    for (const auto& [side, summary] : ratios) {
      const double demand = summary.mean[cell] + (sigmas > 0 ? sigmas * summary.sigma[cell] : 0);
      building.sides[side] = {index, cell, summary.mean[cell], demand};
      building.known = building.known && !std::isnan(demand);
      building.exceeds = building.exceeds || demand > verdict.limit();
      curves.demand[side][row] = std::fmax(curves.demand[side][row], demand);
    }
    curves.strength[row] = std::fmax(curves.strength[row], building.strength);
    tally.settle(building.exceeds || building.collapses, building.known);
    for (DuctilityFindings* some : {&findings, &verdict.overall})
      add_building(*some, building, verdict.limit());
  }
  if (!verdict.interval) return;
  const auto demand = [&](std::size_t cell, double mean, double sigma) {
    return judged[cell] ? mean + sigmas * sigma : NAN;
  };
  for (const auto& [side, summary] : ratios)
    resample_worst(sides[side], summary, verdict.interval->resampling, demand, verdict.resampled);
}

bool is_shaken_across(const Samples& samples) {
  for (std::size_t index = 0; index < samples.cases().size(); ++index)
    if (shaken_directions(samples.in_case(index))[along_x]) return true;
  return false;
}

/// Null if the results hold the reference themselves.
/// @throws InputError with the cause and the cure, if the cross elements cannot be judged.
std::unique_ptr<Results> cross_referenced(const Results& results, const Selection& selection,
                                          const LoadRecord& load_record) {
  const EdgeVariables names = cross_ductility_variables();
  for (const std::string& name : {names.flexible, names.stiff})
    if (!has_variable(results.header(), name)) throw InputError(missing_variable(results.header(), name));
  if (has_variable(results.header(), *names.uncoupled) &&
      has_variable(results.header(), names.statuses.back()))
    return nullptr;
  try {
    return with_cross_reference(results, selection, load_record);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "the results lack {}, and their records cannot be read again to find it ({}). If they have moved, "
        "give the campaign with {}; or add that variable under [output], and run again",
        *names.uncoupled, error.what(), mention::option("campaign")));
  }
}

}  // namespace

double DuctilityFindings::worst_ratio() const {
  double largest = NAN;
  for (const DuctilityPoint& point : worst) largest = std::fmax(largest, point.demand);
  return largest;
}

std::unique_ptr<Results> ready_for_verdicts(const Results& results, const Selection& selection,
                                            const LoadRecord& load_record) {
  if (!has_ductilities(results.header())) return nullptr;
  try {
    const SampleKind kind{.variables = describe(results.header()).yielding.value().ductility};
    return is_shaken_across({results, selection, kind}) ? cross_referenced(results, selection, load_record)
                                                        : nullptr;
  } catch (const InputError&) {
    return nullptr;  // each verdict then says why
  }
}

bool has_ductilities(const ResultsHeader& header) {
  const auto measures = stored_family(header)->about().yielding;
  if (!measures) return false;
  const std::vector<std::string> names = judged_variables(*measures);
  return std::ranges::all_of(names, [&](const std::string& name) { return has_variable(header, name); });
}

DuctilityVerdict judge_ductility(const Results& results, const Selection& selection,
                                 const DuctilitySettings& settings) {
  const auto measures = stored_family(results.header())->about().yielding;
  if (!measures) throw InputError("these results are of elastic buildings, which have no ductility");
  for (const std::string& name : judged_variables(*measures))
    if (!has_variable(results.header(), name)) throw InputError(missing_variable(results.header(), name));
  std::vector<Samples> sides;
  const auto add_sides = [&](const Results& source, const EdgeVariables& variables) {
    for (const Edge edge : {Edge::flexible, Edge::stiff})
      sides.emplace_back(source, selection,
                         SampleKind{edge, settings.pooling, Measure::displacement_ratio, variables});
  };
  add_sides(results, settings.displacements ? EdgeReader(results).variables() : measures->ductility);
  DuctilityVerdict verdict{
      basis_of(sides.front(), settings.sigmas), only_design(results.header(), selection),
      start_coverage(results.header(), selection, [](std::size_t axis, Role) { return axis < 2; })};
  verdict.allowance = validated_allowance(settings.allowance);
  if (settings.sigmas > 0) require_two_samples(sides.front());
  if (const auto resampling = plan_resampling(sides.front(), settings.bootstrap, settings.confidence))
    verdict.interval = VerdictInterval{*resampling};
  std::unique_ptr<Results> completed;
  if (!settings.displacements && is_shaken_across(sides.front())) {
    try {
      completed = cross_referenced(results, selection, settings.load_record);
      sides.clear();
      for (const EdgeVariables& variables : {measures->ductility, cross_ductility_variables()})
        add_sides(completed ? *completed : results, variables);
    } catch (const InputError& error) {
      verdict.no_cross_reference = error.what();
      --verdict.coverage.directions.judged;
      verdict.coverage.directions.leave_out(Omission::undecided);
    }
  }
  verdict.sides = sides.size();
  for (std::size_t index = 0; index < verdict.basis.cases.size(); ++index) {
    for (Samples& side : sides) side = side.in_case(index);
    judge_ductility_case(verdict, sides, settings);
  }
  if (std::isnan(verdict.overall.worst_ratio())) verdict.interval.reset();
  if (verdict.interval) {
    const Interval ratio =
        verdict.interval->resampling.interval(verdict.resampled, verdict.overall.worst_ratio());
    verdict.interval->ratio = ratio;
    verdict.interval->holds = verdict.safe()
                                  ? ratio.to <= verdict.limit()
                                  : ratio.from > verdict.limit() || verdict.overall.collapsing_points > 0;
  }
  // A ratio is a quotient of two peaks, each within the tolerance.
  verdict.within_tolerance =
      verdict.overall.collapsing_points + verdict.overall.unknown_points == 0 &&
      std::abs(verdict.overall.worst_ratio() / verdict.limit() - 1) < 2 * results.header().solver.tolerance;
  return verdict;
}

}  // namespace eccentra
