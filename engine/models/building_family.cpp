#include "engine/models/building_family.hpp"

#include <algorithm>
#include <utility>
#include "engine/models/causes.hpp"

namespace eccentra {
namespace family {
namespace {

constexpr std::size_t most_cached_bytes = 192'000'000;

/// How many storeys make one system. They share the stepping of the modes, but each is searched wherever any
/// of them might peak, so a few are quicker than either one or all.
std::size_t run_length(std::size_t storeys) {
  constexpr std::size_t longest = 6;
  const std::size_t runs = (storeys + longest - 1) / longest;
  return (storeys + runs - 1) / runs;
}

/// Equal for points that have the same building under the same shaking.
/// @param shaken  If not, the damping, the period and the motion do not count.
std::vector<double> identity_of(const GridPoint& point, bool twisting, bool shaken) {
  std::vector<double> key = point.key([&](const AxisDeclaration& axis) {
    return axis.role != Role::place && (shaken || axis.role != Role::motion) &&
           (twisting || axis.torsion == Torsion::none);
  });
  if (!shaken) key.erase(key.begin(), key.begin() + 2);
  key.push_back(twisting ? 1 : 0);
  return key;
}

}  // namespace
}  // namespace family

BuildingFamily::BuildingFamily(const FamilySetup& setup) : Family(setup) {
  using family::Output;
  Description& own = own_description();
  own.edges = {"flexible_drift", "stiff_drift", "uncoupled_drift"};
  const auto add = [&](const char* name, const char* units, const char* description, Output output) {
    own.variables.push_back({{name, units, description}});
    const bool compared = output.twisting && output.drift && output.gauge < family::shear_gauge;
    if (compared) own.variables.back().reference = *own.edges->uncoupled;
    outputs_.push_back(output);
  };
  add("flexible_edge", "m", "peak displacement of the floor's flexible edge", {0});
  add("stiff_edge", "m", "peak displacement of the floor's stiff edge", {1});
  add("translation", "m", "peak displacement of the floor at the storey's centre of stiffness", {2});
  add("twist", "m", "peak rotation of the floor times half its width", {3});
  add("flexible_drift", "m", "peak drift of the storey at its flexible edge", {0, true});
  add("stiff_drift", "m", "peak drift of the storey at its stiff edge", {1, true});
  add("shear", "1", "peak storey shear over the building's weight", {family::shear_gauge, true});
  add("torque", "1", "peak storey torque over the building's weight times half its base's width",
      {family::torque_gauge, true});
  add("uncoupled_drift", "m", "peak drift of the storey without torsion", {0, true, false});
  if (own.both_ways) {
    add("cross_flexible_edge", "m", "peak displacement of the floor's flexible end", {4});
    add("cross_stiff_edge", "m", "peak displacement of the floor's stiff end", {5});
    add("cross_flexible_drift", "m", "peak drift of the storey at its flexible end", {4, true});
    add("cross_stiff_drift", "m", "peak drift of the storey at its stiff end", {5, true});
  }
  if ((setup.traits & trait::yielding) != 0)  // the family that builds on this one stores it
    add("uncoupled_displacement", "m", "peak displacement of the floor without torsion", {0, false, false});
}

void BuildingFamily::validate_own(const Axis& axis, const Warn& warn) const {
  warn_of_shape(axis, setup().options, about().both_ways, warn);
}

void BuildingFamily::complete(Grid& grid) const {
  validate_shapes(grid, setup().options);
  const Grid corners = grid.corners();
  const double tallest = GridPoint(corners, corners.size() - 1)["storeys"];
  const bool alike = GridPoint(corners, 0)["storeys"] == tallest;
  Axis& axis = grid.axes.emplace_back(Axis{declaration_of({alike ? "storey" : "level"}).quantity()});
  for (int storey = 1; storey <= static_cast<int>(tallest); ++storey)
    axis.values.push_back(alike ? storey : storey / tallest);
}

Section BuildingFamily::section(const Grid& grid, std::size_t index) const {
  const GridPoint point(grid, index);
  const Stack stack = stack_at(point, setup().options);
  Section section = stack_section(stack, storey_at(point));
  if (about().both_ways)
    for (const StackedStorey* storey : {&stack.front(), &stack.back()})
      section.torsional_sensitivity = std::max(
          section.torsional_sensitivity, storey->plan.turned().section().edge_ratio_under(sensitivity_shift));
  return section;
}

std::shared_ptr<const family::SolvedStack> BuildingFamily::solved(const GridPoint& point,
                                                                  bool twisting) const {
  const std::vector<double> wanted = family::identity_of(point, twisting, false);
  {
    const std::scoped_lock lock(mutex_);
    if (const auto found = cache_.find(wanted); found != cache_.end()) return found->second;
  }
  const Stack designed = stack_at(point, setup().options);
  const Stack built = Realisation(twisting ? point : point.undrawn(), setup().options).as_built(designed);
  auto building = std::make_shared<const family::SolvedStack>(
      built, unit_stiffness(designed), Freedoms{twisting, twisting && about().both_ways});
  const std::scoped_lock lock(mutex_);
  if (cached_bytes_ + building->bytes() > family::most_cached_bytes) {
    cache_.clear();
    cached_bytes_ = 0;
  }
  cached_bytes_ += building->bytes();
  return cache_[wanted] = std::move(building);
}

family::StoreySystem BuildingFamily::system_at(const GridPoint& point, std::size_t storey, bool twisting,
                                               bool turns) const {
  const std::array<PlanVector, 2> incidence = incidence_at(point);
  return solved(point, twisting)
      ->storey_system(storey, point["period"], std::span(incidence).first(about().components), turns);
}

ModalBatch BuildingFamily::turned_system(const GridPoint& point) const {
  const family::StoreySystem system = system_at(point, storey_at(point), true, true);
  ModalBatch batch{system.frequency.size(), outputs_.size(), system.frequency};
  batch.damping.resize(batch.modes, point["damping"]);
  for (const family::Output& output : outputs_)
    for (const double weight : system.reading(output).weights)
      batch.weight.push_back(output.twisting ? weight * system.reading(output).factor : 0);
  share_modes(batch, about().components + 1);
  return batch;
}

ModalBatch BuildingFamily::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  ModalBatch batch{.outputs = outputs_.size()};
  const std::size_t components = about().components;
  GridPoint point(grid, first);
  for (std::size_t s = 0; s < count; ++s, point.next()) {
    const std::array both{system_at(point, storey_at(point), true),
                          system_at(point, storey_at(point), false)};
    const std::size_t modes = both[0].frequency.size() + both[1].frequency.size();
    if (s > 0 && modes != batch.modes) throw std::invalid_argument("the buildings differ in height");
    batch.modes = modes;
    // Under each component: the building's modes, then those without torsion.
    const auto append = [&](std::vector<double>& to, const auto& value) {
      for (std::size_t c = 0; c < components; ++c)
        for (const family::StoreySystem& part : both)
          for (std::size_t own = part.frequency.size() / components, m = c * own; m < (c + 1) * own; ++m)
            to.push_back(value(part, m));
    };
    append(batch.frequency, [](const auto& part, std::size_t m) { return part.frequency[m]; });
    batch.damping.resize(batch.frequency.size(), point["damping"]);
    for (const family::Output& output : outputs_)
      append(batch.weight, [&](const family::StoreySystem& part, std::size_t m) {
        if (&part != &both[output.twisting ? 0 : 1]) return 0.0;
        return part.reading(output).weights[m] * part.reading(output).factor;
      });
  }
  share_modes(batch, components);
  return batch;
}

Work BuildingFamily::work(const Grid& grid, std::size_t first, std::size_t count,
                          const std::vector<std::size_t>& kept) const {
  family::Batches batches(about().components);
  std::vector<PeakSource> sources(kept.size() * count);
  for (const bool twisting : {true, false}) {
    std::vector<family::Output> wanted;
    std::vector<std::size_t> places;
    for (std::size_t v = 0; v < kept.size(); ++v) {
      if (outputs_[kept[v]].twisting != twisting) continue;
      wanted.push_back(outputs_[kept[v]]);
      places.push_back(v);
    }
    GridPoint point(grid, first);
    std::vector<double> identity;
    BaseShaking base;
    for (std::size_t s = 0, each = grid.storeys(); s < count && !wanted.empty(); ++s, point.next()) {
      const auto storeys = static_cast<std::size_t>(point["storeys"]);
      const std::size_t length = family::run_length(storeys);
      const std::size_t lowest = storey_at(point) / length * length;
      if (s == 0 || (first + s) % each == 0) {
        identity = family::identity_of(point, twisting, true);
        identity.emplace_back();
        if (twisting) base = base_at(point, setup().options);
      }
      identity.back() = static_cast<double>(lowest);
      const auto& of_run = batches.add(identity, {point, setup().options}, base, wanted, [&] {
        std::vector<family::StoreySystem> run;
        for (std::size_t own = lowest; own < lowest + length; ++own)  // a short last run repeats the roof
          run.push_back(system_at(point, std::min(own, storeys - 1), twisting, base.turns()));
        return run;
      });
      for (std::size_t v = 0; v < wanted.size(); ++v)
        sources[places[v] * count + s] = of_run[(storey_at(point) - lowest) * wanted.size() + v];
    }
  }
  Work found = batches.take();
  gather_peaks(found, std::move(sources));
  return found;
}

}  // namespace eccentra
