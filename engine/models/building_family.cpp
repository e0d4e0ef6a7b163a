#include "engine/models/building_family.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/models/storey_systems.hpp"

namespace eccentra {
namespace family {
namespace {

constexpr std::size_t most_cached_bytes = 128'000'000;

/// How many storeys make one system. They share the stepping of the modes, but each is searched wherever any
/// of them might peak, so a few are quicker than either one or all.
std::size_t run_length(std::size_t storeys) {
  constexpr std::size_t longest = 6;
  const std::size_t runs = (storeys + longest - 1) / longest;
  return (storeys + runs - 1) / runs;
}

std::vector<AxisRule> own_axes(std::vector<AxisRule> rules) {
  rules.insert(rules.begin(), AxisRule{{"storeys", "1", "number of storeys"}});
  rules.insert(rules.end(), {shape_axis("aspect_ratio"),
                             {{"setback", "1", "share of the width that the tower lacks"}, 0},
                             {{"setback_level", "1", "share of the height that lies under the tower"}, 0.5},
                             shape_axis("eccentricity"),
                             shape_axis("frequency_ratio")});
  return rules;
}

}  // namespace
}  // namespace family

std::size_t BuildingFamily::floor_at(double level, double storeys) {
  return static_cast<std::size_t>(std::max(1.0, std::ceil(level * storeys - 1e-9)));
}

BuildingFamily::BuildingFamily(const ModelSetup& setup, const std::vector<AxisRule>& further_axes)
    : Model(family::own_axes(further_axes), setup),
      conventions_(PlanConventions::from(setup.options)),
      central_tower_(setup.options.at("tower") == "centre") {}

std::vector<OptionRule> BuildingFamily::option_rules() {
  std::vector<OptionRule> rules = PlanConventions::option_rules();
  rules.push_back(choice_rule("tower", {"flexible-edge", "centre"}));
  return rules;
}

void BuildingFamily::validate_own(const Axis& axis, const Warn& warn) const {
  const std::string& name = axis.quantity.name;
  if (name == "storeys") {
    validate_values(
        axis, [](double count) { return count >= 1 && count <= most_storeys && count == std::floor(count); },
        "a whole number from 1 to " + std::to_string(most_storeys));
  } else if (name == "setback") {
    validate_values(
        axis, [](double share) { return share >= 0 && share <= 0.95; },
        "a share of the width, from 0 to 0.95");
  } else if (name == "setback_level") {
    validate_values(
        axis, [](double share) { return share > 0 && share <= 1; },
        "a share of the height, greater than 0 and at most 1");
    if (!setback_.position) warn("setback_level has no effect without setback");
  } else {
    validate_shape_axis(axis, conventions_, warn);
  }
}

void BuildingFamily::complete(Grid& grid) const {
  // A tower's plan is deeper for its width, which only adds to its inertia and stiffness.
  const Grid corners = grid.corners();
  std::vector<double> point;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    corners.point(corner, point);
    validate_shape(shape(point), conventions_);
  }
  const std::vector<double> heights = corners.axes[*storeys_.position].values;
  const bool alike = heights.size() == 1;
  Axis& axis = grid.axes.emplace_back();
  axis.quantity =
      alike ? Quantity{storey_axis, "1", "storey, from 1 at the ground"}
            : Quantity{level_axis, "1", "share of the height; the storey is level x storeys, rounded up"};
  for (int storey = 1; storey <= static_cast<int>(heights.back()); ++storey)
    axis.values.push_back(alike ? storey : storey / heights.back());
}

std::vector<Quantity> BuildingFamily::outputs() const {
  return {{"flexible_edge", "m", "peak displacement of the floor's flexible edge"},
          {"stiff_edge", "m", "peak displacement of the floor's stiff edge"},
          {"translation", "m", "peak displacement of the floor at the storey's centre of stiffness"},
          {"twist", "m", "peak rotation of the floor times half its width"},
          {"flexible_drift", "m", "peak drift of the storey at its flexible edge"},
          {"stiff_drift", "m", "peak drift of the storey at its stiff edge"},
          {"shear", "1", "peak storey shear over the building's weight"},
          {"torque", "1", "peak storey torque over the building's weight times half its base's width"},
          {"uncoupled_drift", "m", "peak drift of the storey without torsion"}};
}

EdgeVariables BuildingFamily::edge_variables() const {
  return {"flexible_drift", "stiff_drift", "uncoupled_drift"};
}

PlanShape BuildingFamily::shape(std::span<const double> point) const {
  return {eccentricity_(point), frequency_ratio_(point), aspect_ratio_(point)};
}

Stack BuildingFamily::stack(std::span<const double> point, PlanShape plan) const {
  Stack storeys(floor_at(setback_level_(point), storeys_(point)),
                {.plan = rectangular_storey(plan, conventions_)});
  const double size = 1 - setback_(point);
  plan.aspect_ratio /= size;
  storeys.resize(static_cast<std::size_t>(storeys_(point)),
                 {size, central_tower_ ? 0 : 1 - size, rectangular_storey(plan, conventions_)});
  return storeys;
}

std::size_t BuildingFamily::storey(const Grid& grid, std::span<const double> point) const {
  if (grid.axes.back().quantity.name == storey_axis) return static_cast<std::size_t>(point.back()) - 1;
  return floor_at(point.back(), storeys_(point)) - 1;
}

Section BuildingFamily::section(const Grid& grid, std::size_t index) const {
  std::vector<double> point;
  grid.point(index, point);
  return stack_section(stack(point, shape(point)), storey(grid, point));
}

BuildingFamily::Key BuildingFamily::key(std::span<const double> point, bool twisting) const {
  const PlanShape plan = twisting ? shape(point) : PlanShape{.frequency_ratio = 0};
  return {storeys_(point),   setback_(point),      setback_level_(point),
          plan.eccentricity, plan.frequency_ratio, plan.aspect_ratio};
}

std::shared_ptr<const BuildingFamily::Solved> BuildingFamily::solved(std::span<const double> point,
                                                                     bool twisting) const {
  const Key wanted = key(point, twisting);
  {
    const std::scoped_lock lock(mutex_);
    if (const auto found = cache_.find(wanted); found != cache_.end()) return found->second;
  }
  auto building = std::make_shared<Solved>();
  building->stack = stack(point, shape(point));
  building->modes = twisting ? coupled_modes(building->stack) : uncoupled_modes(building->stack);
  const std::size_t bytes = 2 * sizeof(double) * building->modes.sway.size() +
                            sizeof(StackedStorey) * building->stack.size() + sizeof(Solved) + sizeof(Key);
  const std::scoped_lock lock(mutex_);
  if (cached_bytes_ + bytes > family::most_cached_bytes) {
    cache_.clear();
    cached_bytes_ = 0;
  }
  cached_bytes_ += bytes;
  return cache_[wanted] = std::move(building);
}

ModalBatch BuildingFamily::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  ModalBatch batch{.outputs = outputs().size()};
  std::vector<double> point;
  for (std::size_t s = first; s < first + count; ++s) {
    grid.point(s, point);
    const auto system = [&](bool twisting) {
      const auto building = solved(point, twisting);
      return family::storey_system(building->stack, building->modes, storey(grid, point), point[1]);
    };
    const family::StoreySystem coupled = system(true);
    const family::StoreySystem uncoupled = system(false);
    const std::size_t modes = coupled.frequency.size() + uncoupled.frequency.size();
    if (s > first && modes != batch.modes) throw std::invalid_argument("the buildings differ in height");
    batch.modes = modes;
    for (const auto* part : {&coupled, &uncoupled})
      batch.frequency.insert(batch.frequency.end(), part->frequency.begin(), part->frequency.end());
    batch.damping.resize(batch.frequency.size(), point[0]);
    for (std::size_t k = 0; k < family::coupled_outputs; ++k) {
      for (const double weight : coupled.weights[k]) batch.weight.push_back(weight * coupled.factors[k]);
      batch.weight.resize(batch.weight.size() + uncoupled.frequency.size());
    }
    batch.weight.resize(batch.weight.size() + coupled.frequency.size());
    const std::vector<double>& drift = uncoupled.weights[family::drift_output];
    batch.weight.insert(batch.weight.end(), drift.begin(), drift.end());
  }
  return batch;
}

Workload BuildingFamily::workload(const Grid& grid, std::size_t first, std::size_t count,
                                  const std::vector<std::size_t>& kept) const {
  std::vector<std::size_t> coupled = kept;
  const bool uncoupled = std::erase(coupled, family::uncoupled_output) > 0;  // it is the last
  family::Batches batches;
  std::vector<family::Batches::Source> sources(kept.size() * count);
  std::vector<double> point;
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    const std::size_t floor = storey(grid, point);
    const std::size_t length = family::run_length(static_cast<std::size_t>(storeys_(point)));
    const std::size_t lowest = floor / length * length;
    const auto add = [&](bool twisting, const std::vector<std::size_t>& wanted, std::size_t variable) {
      const Key building = key(point, twisting);
      std::vector<double> identity{point[0], point[1], static_cast<double>(lowest)};
      identity.insert(identity.end(), building.begin(), building.end());
      const auto make = [&] {
        const auto found = solved(point, twisting);
        std::vector<family::StoreySystem> run;
        for (std::size_t own = lowest; own < lowest + length; ++own)  // a short last run repeats the roof
          run.push_back(family::storey_system(found->stack, found->modes,
                                              std::min(own, found->stack.size() - 1), point[1]));
        return run;
      };
      const auto& of_run = batches.add(identity, point[0], wanted, make);
      for (std::size_t v = 0; v < wanted.size(); ++v)
        sources[(variable + v) * count + s] = of_run[(floor - lowest) * wanted.size() + v];
    };
    if (!coupled.empty()) add(true, coupled, 0);
    if (uncoupled) add(false, {family::drift_output}, coupled.size());
  }
  return {batches.take(), [all = std::move(sources)](std::span<const std::vector<double>> peaks) {
            std::vector<double> values(all.size());
            std::transform(all.begin(), all.end(), values.begin(), [&](const auto& source) {
              return source.factor * peaks[source.batch][source.peak];
            });
            return values;
          }};
}

}  // namespace eccentra
