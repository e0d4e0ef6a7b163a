#include "engine/models/inelastic_building.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "kernels/inelastic/limits.hpp"

namespace eccentra {
namespace {
namespace towers {

constexpr double most_storeys = 40;

/// Far above any ductility, and far from the least number of single precision.
constexpr double unyielding = 1e6;

/// The axes of strength and of P-delta, which a building that never yields does not feel.
std::vector<AxisRule> strength_axes(const ModelSetup& setup) {
  std::vector<AxisRule> axes = YieldingModel::yielding_axes(setup);
  axes.push_back({{"weak_storey", "1", "share of its strength that one storey lacks"}, 0});
  axes.push_back({{"weak_storey_level", "1", "share of the height up to the top of that storey"}, 0});
  return axes;
}

std::vector<AxisRule> further_axes(const ModelSetup& setup) {
  std::vector<AxisRule> axes = strength_axes(setup);
  for (AxisRule& rule : two_way_axes()) axes.push_back(std::move(rule));
  return axes;
}

/// The buildings that a point needs: its own, the symmetric one, both if nothing yields, and the symmetric
/// one that moves both ways.
constexpr std::size_t kinds = 5;

/// The positions of the axes that each of those feels.
std::array<std::vector<std::size_t>, kinds> felt_axes(const Grid& grid, const ModelOptions& options) {
  const std::vector<AxisRule> strengths = strength_axes({options, {}});
  std::array<std::vector<std::size_t>, kinds> felt;
  for (std::size_t a = 0; a + 1 < grid.axes.size(); ++a) {  // the last one picks the storey
    const std::string& name = grid.axes[a].quantity.name;
    const bool of_torsion = std::ranges::count(torsion_axes, name) > 0;
    const bool of_strength =
        std::ranges::any_of(strengths, [&](const AxisRule& rule) { return rule.quantity.name == name; });
    felt[0].push_back(a);
    if (!of_torsion) felt[1].push_back(a);
    if (!of_strength) felt[2].push_back(a);
    if (!of_torsion && !of_strength) felt[3].push_back(a);
  }
  felt[4] = felt[1];
  return felt;
}

/// The outputs of one storey of a system, for a unit of each mode times its participation in each component.
/// @param weights  Gains [mode][output].
void add_modes(const InelasticShape& shape, const InelasticSystem& system, std::size_t storey,
               std::size_t component, ModalBatch& batch, std::vector<std::vector<double>>& weights) {
  const YieldingModes& frame = *system.frame;
  for (std::size_t m = 0; m < frame.modes.size(); ++m) {
    const YieldingModes::Mode& mode = frame.modes[m];
    std::vector<double> modal(frame.modes.size());
    modal[m] = mode.drive[component];
    const std::vector<double> all = frame.measure(shape, frame.drifts(modal));
    const auto own = std::span(all).subspan(storey * shape.storey_outputs(), shape.storey_outputs());
    weights.emplace_back(own.begin(), own.end());
    batch.frequency.push_back(mode.frequency);
    batch.damping.push_back(std::min(mode.damping / (2 * mode.frequency), 0.99));
  }
}

}  // namespace towers
}  // namespace

struct InelasticBuilding::Group {
  /// The places among `drafts` of all that one point needs.
  struct Member {
    std::size_t point;  ///< Among those of the workload.
    std::size_t storey;
    std::array<std::size_t, towers::kinds> drafts;
    double strength_ratio;
  };

  InelasticShape shape;
  std::vector<Draft> drafts;
  std::vector<Member> members;
  std::map<std::vector<double>, std::size_t> known;
};

InelasticBuilding::InelasticBuilding(const ModelSetup& setup)
    : InelasticBuilding(std::make_shared<BuildingFamily>(setup, towers::further_axes(setup)),
                        moves_both_ways(setup)) {}

InelasticBuilding::InelasticBuilding(const std::shared_ptr<const BuildingFamily>& elastic, bool two_way)
    : YieldingModel(*elastic, two_way, std::bind_front(storeyed_variables, two_way)),
      elastic_(elastic),
      two_way_(two_way) {}

std::vector<OptionRule> InelasticBuilding::option_rules() {
  std::vector<OptionRule> rules = BuildingFamily::option_rules();
  rules.insert(rules.end(), {choice_rule("components", {"1", "2"}),
                             choice_rule("load_pattern", {"asce-7", "triangular", "uniform"}),
                             choice_rule("damping_model", {"modal", "rayleigh"})});
  for (OptionRule& rule : yielding_options()) rules.push_back(std::move(rule));
  return rules;
}

void InelasticBuilding::validate_own(const Axis& axis, const Warn& warn) const {
  const std::string& name = axis.quantity.name;
  if (validate_yielding(axis)) return;
  if (name == "storeys") {
    validate_values(
        axis,
        [](double count) {
          return count >= 1 && count <= towers::most_storeys && count == std::floor(count);
        },
        fmt::format("a whole number from 1 to {}", towers::most_storeys));
  } else if (name == "weak_storey") {
    validate_values(
        axis, [](double share) { return share >= 0 && share <= 0.95; },
        "the share of its strength that the storey lacks, from 0 to 0.95, since a strength must be positive");
  } else if (name == "weak_storey_level") {
    validate_values(
        axis, [](double share) { return share >= 0 && share <= 1; },
        "a share of the height, from 0 for the ground storey to 1 for the top one");
    if (!weak_storey_.position) warn("weak_storey_level has no effect without weak_storey");
  } else {
    elastic_->validate(axis, warn);
    if (name == "stiffness_ratio" && storey_shape().across == 0)
      warn("stiffness_ratio has no effect without cross_eccentricity, angle or components = 2");
  }
}

void InelasticBuilding::complete(Grid& grid) const {
  const Grid without_storeys = grid;
  elastic_->complete(grid);
  validate_corners(without_storeys, [&](std::span<const double> point) {
    validate_shape(shape_at(point), PlanConventions::from(options()));
    const Design design = design_at(point);
    return can_collapse(stacked_shape(storey_shape(), design.stack.size()),
                        draft_of(design, StackMotion::twisting).system);
  });
}

PlanShape InelasticBuilding::shape_at(std::span<const double> point) const {
  PlanShape shape = elastic_->shape(point);
  shape.cross_eccentricity = cross_eccentricity_(point);
  shape.stiffness_ratio = stiffness_ratio_(point);
  return shape;
}

double InelasticBuilding::load_power(std::span<const double> point) const {
  const std::string& pattern = options().at("load_pattern");
  if (pattern == "asce-7") return std::clamp(0.75 + point[1] / 2, 1.0, 2.0);
  return pattern == "triangular" ? 1 : 0;
}

InelasticBuilding::Design InelasticBuilding::design_at(std::span<const double> point) const {
  const Stack designed = elastic_->stack(point, shape_at(point));
  const std::vector<double> shears = storey_shears(designed, load_power(point));
  Design design{designed, {}, scale_at(point, stiffness_ratio_(point), incidence_at(angle_(point)))};
  for (std::size_t s = 0; s < designed.size(); ++s) {
    const RectangularStorey& plan = designed[s].plan;
    ElementLayout layout = element_layout(plan, storey_shape().along, storey_shape().across);
    Factors factors = factors_at(point, plan, layout, {plan.turned().section(), stack_section(designed, s)});
    const bool weak = s + 1 == BuildingFamily::floor_at(weak_level_(point), storeys_(point));
    design.elements.push_back({std::move(layout), std::move(factors.along), std::move(factors.across),
                               shears[s] * (weak ? 1 - weak_storey_(point) : 1)});
    design.strength_ratios.push_back(factors.ratio);
    design.stack[s].plan = plan.with_mass_moved({mass_shift_(point), cross_mass_shift_(point)});
  }
  return design;
}

InelasticBuilding::Draft InelasticBuilding::draft_of(const Design& design, StackMotion motion) const {
  return {yielding_stack(design.stack, design.elements, design.scale, motion,
                         options().at("damping_model") == "rayleigh"),
          design.scale, design.scale.frequency * std::sqrt(design.stack.front().plan.cross_stiffness)};
}

InelasticBuilding::Draft InelasticBuilding::symmetric_draft(Design design, bool both_ways) const {
  for (StoreyElements& storey : design.elements)
    for (std::vector<double>* factors : {&storey.along, &storey.across}) std::ranges::fill(*factors, 1);
  return draft_of(design, both_ways ? StackMotion::both_ways : StackMotion::one_way);
}

InelasticBuilding::Design InelasticBuilding::kept_elastic(Design design) {
  design.scale = {.frequency = design.scale.frequency,
                  .damping = design.scale.damping,
                  .collapse_ductility = towers::unyielding,
                  .yield = {towers::unyielding, towers::unyielding},
                  .incidence = design.scale.incidence};
  for (StoreyElements& storey : design.elements) {
    storey.shear = 1;
    for (std::vector<double>* factors : {&storey.along, &storey.across}) std::ranges::fill(*factors, 1);
  }
  return design;
}

Section InelasticBuilding::section(const Grid& grid, std::size_t index) const {
  std::vector<double> point;
  grid.point(index, point);
  const Stack stack = elastic_->stack(point, shape_at(point));
  Section section = stack_section(stack, elastic_->storey(grid, point));
  if (two_way_)
    for (const StackedStorey* storey : {&stack.front(), &stack.back()})
      section.torsional_sensitivity = std::max(
          section.torsional_sensitivity, storey->plan.turned().section().edge_ratio_under(sensitivity_shift));
  return section;
}

Archetype InelasticBuilding::archetype(const Grid& grid, std::size_t index) const {
  std::vector<double> point;
  grid.point(index, point);
  const Stack designed = elastic_->stack(point, shape_at(point));
  double ratio = 1;
  for (std::size_t s = 0; s < designed.size(); ++s)
    ratio =
        std::max({ratio, stack_section(designed, s).edge_ratio_under(irregularity_shift),
                  two_way_ ? designed[s].plan.turned().section().edge_ratio_under(irregularity_shift) : 1});
  const Design design = design_at(point);
  return {ratio, pushed_ductility(stacked_shape(storey_shape(), designed.size()),
                                  draft_of(design, StackMotion::twisting).system,
                                  stack_pattern(design.stack, load_power(point)))};
}

ModalBatch InelasticBuilding::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  ModalBatch batch{.outputs = variables().size()};
  std::vector<double> point;
  for (std::size_t index = first; index < first + count; ++index) {
    grid.point(index, point);
    const Design design = kept_elastic(design_at(point));
    const InelasticShape shape = stacked_shape(storey_shape(), design.stack.size());
    const std::array both{draft_of(design, StackMotion::twisting), symmetric_draft(design, false)};
    std::vector<std::vector<double>> weights;
    batch.component.clear();
    for (std::size_t c = 0; c < components(); ++c) {
      for (const Draft& draft : both)
        towers::add_modes(shape, draft.system, elastic_->storey(grid, point), c, batch, weights);
      if (components() > 1) batch.component.resize(weights.size(), static_cast<std::uint8_t>(c));
    }
    if (index > first && weights.size() != batch.modes)
      throw std::invalid_argument("the buildings differ in height");
    batch.modes = weights.size();
    for (std::size_t m = 0, start = batch.weight.size(); m < batch.modes; ++m) {
      // A variable that is a peak picks its weight from among the mode's.
      const InelasticResponse mode{.peaks = weights[m]};
      const InelasticResponse still{.peaks = std::vector<double>(weights[m].size())};
      const bool twisting = m / shape.unknowns() % 2 == 0;
      const YieldedPoint seen{twisting ? mode : still, twisting ? still : mode,   1,
                              {0, shape.tall->drifts}, twisting ? &mode : &still, twisting ? &still : &mode};
      batch.weight.resize(start + batch.outputs * batch.modes);
      for (std::size_t v = 0; v < batch.outputs; ++v)
        if (variables()[v].before_yield)
          batch.weight[start + v * batch.modes + m] = variables()[v].value(seen);
    }
  }
  return batch;
}

YieldingPart InelasticBuilding::part_of(const std::shared_ptr<const Group>& group,
                                        const std::vector<std::size_t>& kept, std::size_t count) const {
  return {[this, group](const Components& components, const SolverSettings& settings) {
            return with_strengths(group->shape, group->drafts, components, settings);
          },
          [this, group, kept, count](std::span<const InelasticResponse> responses, std::span<double> values) {
            const InelasticShape& shape = group->shape;
            for (const auto& [point, storey, at, strength_ratio] : group->members) {
              const std::size_t output = storey * shape.storey_outputs();
              const YieldedPoint solved{
                  responses[at[0]],  responses[at[1]],
                  strength_ratio,    {output, output + shape.tall->drifts, shape.first_spring(storey)},
                  &responses[at[2]], &responses[at[3]],
                  &responses[at[4]]};
              for (std::size_t v = 0; v < kept.size(); ++v)
                values[v * count + point] = variables()[kept[v]].value(solved);
            }
          }};
}

Workload InelasticBuilding::workload(const Grid& grid, std::size_t first, std::size_t count,
                                     const std::vector<std::size_t>& kept) const {
  const bool with_elastic =
      std::ranges::any_of(kept, [&](std::size_t v) { return variables()[v].elastic_output.has_value(); });
  const auto felt = towers::felt_axes(grid, options());
  std::map<std::size_t, std::shared_ptr<Group>> groups;
  std::vector<double> point;
  Design design;
  std::array<std::size_t, towers::kinds> drafts{};
  const std::size_t crossing = cross_references(kept);
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    const auto storeys = static_cast<std::size_t>(storeys_(point));
    std::shared_ptr<Group>& group = groups[storeys];
    if (!group) group = std::make_shared<Group>(Group{stacked_shape(storey_shape(), storeys)});

    // Each draft is made once for all the points that differ only in axes that it does not feel.
    const auto place = [&](std::size_t kind, const std::function<Draft()>& make) {
      std::vector<double> key{static_cast<double>(kind)};
      for (const std::size_t axis : felt[kind]) key.push_back(point[axis]);
      const auto [found, added] = group->known.try_emplace(std::move(key), group->drafts.size());
      if (added) group->drafts.push_back(make());
      return found->second;
    };
    if (s == 0 || (first + s) % grid.storeys() == 0) {
      design = design_at(point);
      if (crossing > 0) drafts.fill(place(4, [&] { return symmetric_draft(design, true); }));
      if (crossing < kept.size()) {
        drafts[0] = place(0, [&] { return draft_of(design, StackMotion::twisting); });
        drafts[1] = place(1, [&] { return symmetric_draft(design, query().has_value()); });
        drafts[2] = drafts[3] = drafts[0];
      }
      if (with_elastic) {
        drafts[2] = place(2, [&] { return draft_of(kept_elastic(design), StackMotion::twisting); });
        drafts[3] = place(3, [&] { return symmetric_draft(kept_elastic(design), false); });
      }
    }
    const std::size_t storey = elastic_->storey(grid, point);
    group->members.push_back({s, storey, drafts, design.strength_ratios[storey]});
  }

  Workload work;
  work.values = [size = kept.size() * count](std::span<const std::vector<double>>) {
    return std::vector<double>(size);
  };
  for (const auto& group : groups) work.add_yielding(part_of(group.second, kept, count));
  return work;
}

NamedHistory InelasticBuilding::history(const Grid& grid, std::size_t index, const Components& components,
                                        const SolverSettings& settings) const {
  validate_modes_at(grid, index, *components.front(), settings);
  std::vector<double> point;
  grid.point(index, point);
  const Design design = design_at(point);
  const InelasticBatch batch =
      with_strengths(stacked_shape(storey_shape(), design.stack.size()),
                     std::array{draft_of(design, StackMotion::twisting)}, components, settings);
  return yielding_history(batch, storey_history_outputs(storey_shape()), components, settings,
                          elastic_->storey(grid, point));
}

std::optional<YieldingMeasures> InelasticBuilding::yielding() const {
  if (query()) return std::nullopt;
  return YieldingMeasures{ductility_variables(), elastic_drift_variables(), strength_variable,
                          strength_reduction_axis, StrengthDesign::provision_in(options())};
}

}  // namespace eccentra
