#include "engine/models/inelastic_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>

#include "engine/mechanics/time_history.hpp"
#include "kernels/inelastic/limits.hpp"

namespace eccentra {

InelasticPlan::InelasticPlan(const ModelSetup& setup) : InelasticPlan(Plan(setup, yielding_axes(setup))) {}

InelasticPlan::InelasticPlan(const Plan& elastic)
    : YieldingModel(elastic, elastic.two_way(),
                    [&](const InelasticShape& shape, const std::optional<CollapseQuery>& search) {
                      return search ? collapse_variables(search->curve_points)
                                    : inelastic_variables(elastic, shape);
                    }),
      elastic_(elastic) {}

std::vector<OptionRule> InelasticPlan::option_rules() {
  std::vector<OptionRule> rules = Plan::option_rules();
  for (OptionRule& rule : yielding_options()) rules.push_back(std::move(rule));
  return rules;
}

void InelasticPlan::validate_own(const Axis& axis, const Warn& warn) const {
  if (validate_yielding(axis)) return;
  const bool cross_row_feels_it = axis.quantity.name == "stiffness_ratio" && storey_shape().across > 0;
  elastic_.validate(axis, cross_row_feels_it ? [](const std::string&) {} : warn);
}

void InelasticPlan::complete(Grid& grid) const {
  elastic_.complete(grid);
  validate_corners(grid, [&](std::span<const double> point) {
    return can_collapse(storey_shape(), draft_at(point).system);
  });
}

InelasticPlan::Draft InelasticPlan::draft_at(std::span<const double> point) const {
  const RectangularStorey storey = elastic_.storey(point);
  const ElementLayout layout = element_layout(storey, storey_shape().along, storey_shape().across);
  const FloorScale scale = scale_at(point, storey.cross_stiffness, elastic_.incidence(point));
  const Factors factors = factors_at(point, storey, layout, {storey.turned().section(), storey.section()});
  Draft draft{yielding_floor(elastic_.as_built(point), layout, factors.along, factors.across, scale), scale,
              scale.frequency * std::sqrt(storey.cross_stiffness), factors.ratio};
  if (const double buckling = std::pow(draft.system.slowest / scale.frequency, 2);
      scale.stability >= buckling)
    throw InputError(fmt::format(
        "a stability of {:g} buckles the storey before any shaking: with eccentricity {:g} and R_f {:.3g}, "
        "it must be under {:.3g}",
        scale.stability, storey.eccentricity()[along_x], storey.section().frequency_ratio, buckling));
  return draft;
}

InelasticPlan::Draft InelasticPlan::symmetric_of(const Draft& draft, bool both_ways) const {
  const double frequency = both_ways ? draft.cross_frequency : draft.scale.frequency;
  return {symmetric_floor(storey_shape(), draft.scale,
                          both_ways ? std::pow(frequency / draft.scale.frequency, 2) : 0),
          draft.scale, frequency};
}

Archetype InelasticPlan::archetype(const Grid& grid, std::size_t index) const {
  std::vector<double> point;
  grid.point(index, point);
  const RectangularStorey storey = elastic_.storey(point);
  const double across =
      elastic_.two_way() ? storey.turned().section().edge_ratio_under(irregularity_shift) : 1;
  return {
      std::max(storey.section().edge_ratio_under(irregularity_shift), across),
      pushed_ductility(storey_shape(), draft_at(point).system, std::vector<FloorVector>(1, FloorVector{1}))};
}

InelasticBatch InelasticPlan::floor_at(const Grid& grid, std::size_t index, const Components& components,
                                       const SolverSettings& settings) const {
  std::vector<double> point;
  grid.point(index, point);
  return with_strengths(storey_shape(), std::array{draft_at(point)}, components, settings);
}

ModalBatch InelasticPlan::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  const ModalBatch plan = elastic_.systems(grid, first, count);
  // A plan that moves one way has no output for the symmetric building, which then gets a mode of its own.
  const bool own_mode = !elastic_.two_way();
  ModalBatch batch{
      .modes = plan.modes + (own_mode ? 1 : 0), .outputs = variables().size(), .component = plan.component};
  batch.weight.resize(count * batch.outputs * batch.modes);
  std::vector<double> point;
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    std::copy_n(&plan.frequency[s * plan.modes], plan.modes, std::back_inserter(batch.frequency));
    if (own_mode) batch.frequency.push_back(2 * std::numbers::pi / point[1]);
    batch.damping.resize(batch.frequency.size(), point[0]);
    for (std::size_t v = 0; v < batch.outputs; ++v) {
      const std::optional<std::size_t> output = variables()[v].before_yield;
      double* weights = &batch.weight[(s * batch.outputs + v) * batch.modes];
      if (output == plan.outputs) {
        weights[plan.modes] = 1;
      } else if (output) {
        std::copy_n(&plan.weight[(s * plan.outputs + *output) * plan.modes], plan.modes, weights);
      }
    }
  }
  return batch;
}

NamedHistory InelasticPlan::history(const Grid& grid, std::size_t index, const Components& components,
                                    const SolverSettings& settings) const {
  validate_modes_at(grid, index, *components.front(), settings);
  std::vector<Quantity> displacements = elastic_.outputs();
  displacements.resize(elastic_.two_way() ? 6 : 4);
  return yielding_history(floor_at(grid, index, components, settings), displacements, components, settings);
}

std::optional<YieldingMeasures> InelasticPlan::yielding() const {
  if (query()) return std::nullopt;
  return YieldingMeasures{ductility_variables(), elastic_edge_variables(elastic_), strength_variable,
                          strength_reduction_axis, StrengthDesign::provision_in(options())};
}

Workload InelasticPlan::workload(const Grid& grid, std::size_t first, std::size_t count,
                                 const std::vector<std::size_t>& kept) const {
  std::vector<Draft> own;
  std::vector<double> point;
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    own.push_back(draft_at(point));
  }
  // The points' own systems come first, if they are needed, and then each of their symmetric buildings once.
  const std::size_t crossing = cross_references(kept);
  const bool with_own = crossing < kept.size();
  const auto drafts = std::make_shared<std::vector<Draft>>();
  if (with_own) drafts->swap(own);
  std::map<std::pair<FloorScale, double>, std::size_t> known;
  const auto place = [&](const Draft& draft, bool both_ways) {
    const auto [found, added] =
        known.try_emplace({draft.scale, both_ways ? draft.cross_frequency : 0}, drafts->size());
    if (added) drafts->push_back(symmetric_of(draft, both_ways));
    return found->second;
  };
  // Of each point's own building, its symmetric one, and that moving both ways.
  std::vector<std::array<std::size_t, 3>> places(count);
  for (std::size_t s = 0; s < count; ++s) {
    if (crossing > 0) places[s].fill(place(with_own ? (*drafts)[s] : own[s], true));
    // In a search the symmetric building's peaks are those along y, but a collapse along x counts too.
    if (with_own) places[s] = {s, place((*drafts)[s], query().has_value()), places[s][2]};
  }

  Workload work;
  if (std::any_of(kept.begin(), kept.end(), [&](std::size_t v) { return variables()[v].elastic_output; }))
    work.batches.push_back(elastic_.systems(grid, first, count));
  work.values = [this, kept, count](std::span<const std::vector<double>> peaks) {
    std::vector<double> values(kept.size() * count);
    for (std::size_t v = 0; v < kept.size(); ++v)
      if (const auto output = variables()[kept[v]].elastic_output)
        for (std::size_t s = 0; s < count; ++s)
          values[v * count + s] = peaks[0][s * (peaks[0].size() / count) + *output];
    return values;
  };
  work.yielding = [this, drafts](const Components& components, const SolverSettings& settings) {
    return with_strengths(storey_shape(), *drafts, components, settings);
  };
  work.add_yielded = [this, kept, drafts, places](std::span<const InelasticResponse> responses,
                                                  std::span<double> values) {
    for (std::size_t v = 0; v < kept.size(); ++v)
      if (const auto& value = variables()[kept[v]].value)
        for (std::size_t s = 0; s < places.size(); ++s) {
          const auto [itself, symmetric, both_ways] = places[s];
          values[v * places.size() + s] = value({.own = responses[itself],
                                                 .symmetric = responses[symmetric],
                                                 .strength_ratio = (*drafts)[itself].strength_ratio,
                                                 .cross_symmetric = &responses[both_ways]});
        }
  };
  return work;
}

}  // namespace eccentra
