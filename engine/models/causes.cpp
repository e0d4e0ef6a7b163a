#include "engine/models/causes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <numeric>
#include "engine/models/rectangles.hpp"
#include "support/distributions.hpp"
#include "support/split_mix.hpp"

namespace eccentra {
namespace {
namespace drawing {

enum class Kind : std::uint64_t { mass, stiffness, strength };

/// An element's number goes in the bits from 16.
std::uint64_t variable_of(Kind kind, std::size_t storey, std::size_t axis) {
  return static_cast<std::uint64_t>(kind) | axis << 8U | storey << 32U;
}

/// Where a permutation of [0, count) takes one place: Hoang, Morris and Rogaway's swap-or-not shuffle.
std::uint64_t shuffled(std::uint64_t place, std::uint64_t count, std::uint64_t key) {
  for (std::uint64_t round = 0; round < 24; ++round) {
    const std::uint64_t own = split_mix_at(key, round);
    const std::uint64_t partner = (own % count + count - place) % count;
    if (split_mix_at(own, std::max(place, partner)) % 2 == 1) place = partner;
  }
  return place;
}

struct RowTotals {
  double stiffness = 0;
  double centre = 0;
  double torsional = 0;  ///< About that centre.
};

RowTotals totals_of(const ElementRow& row) {
  RowTotals totals;
  for (std::size_t j = 0; j < row.position.size(); ++j) {
    totals.stiffness += row.stiffness[j];
    totals.centre += row.stiffness[j] * row.position[j];
  }
  totals.centre /= totals.stiffness;
  for (std::size_t j = 0; j < row.position.size(); ++j)
    totals.torsional += row.stiffness[j] * std::pow(row.position[j] - totals.centre, 2);
  return totals;
}

}  // namespace drawing
}  // namespace

void validate_causes(const FamilySetup& setup) {
  if (setup.has_axis("transit_time") && setup.has_axis("base_width"))
    throw InputError(
        "transit_time and base_width both turn the base, and a recorded rotation already holds the wave; "
        "keep one");
  const std::array<std::array<const char*, 2>, 3> twins{{{"mass_scatter", "mass_position"},
                                                         {"stiffness_scatter", "stiffness"},
                                                         {"strength_scatter", "strength"}}};
  const bool drawn = (setup.traits & trait::draws) != 0;
  bool any = false;
  for (const auto& [axis, key] : twins) {
    const bool keyed = setup.spelled.contains(scatter_prefix + std::string(key));
    if (keyed && setup.has_axis(axis))
      throw InputError(
          fmt::format("{} under [grid] and {} under [uncertainty] say the same; keep one", axis, key));
    if (!drawn && (keyed || setup.has_axis(axis)))
      throw InputError(
          fmt::format("{} needs random draws; add [uncertainty] with realisations = 20", keyed ? key : axis));
    any = any || keyed || setup.has_axis(axis);
  }
  if (drawn && !any)
    throw InputError(
        "[uncertainty] varies nothing; add mass_position = 0.03, stiffness = 0.1 or, if the elements yield, "
        "strength = 0.1");
  const FamilyOptions& options = setup.options;
  if ((setup.traits & trait::elastic) == 0) return;
  if ((options.elements || options.cross_elements) && !setup.has_axis("stiffness_scatter") &&
      !setup.spelled.contains(scatter_prefix + std::string("stiffness")))
    throw InputError(
        "an elastic model has elements only where their stiffness is uncertain; add stiffness under "
        "[uncertainty], or remove elements and cross_elements");
  if ((options.across() > 0) != options.both_ways)
    throw InputError(
        "an elastic floor has cross_elements exactly when it moves along its width too; remove that key");
}

BaseShaking base_at(const GridPoint& point, const FamilyOptions& options) {
  BaseShaking base{.transit = point["transit_time"], .half_width = point["base_width"] / 2};
  if (base.transit == 0) return base;
  const double share =
      options.ground_rotation == GroundRotation::line ? 1 : 1 / (1 + std::pow(point["aspect_ratio"], 2));
  const std::array<PlanVector, 2> incidence = incidence_at(point);
  base.share = {share * incidence[0][along_y], options.pairs ? share * incidence[1][along_y] : 0};
  return base;
}

Realisation::Realisation(const GridPoint& point, const FamilyOptions& options)
    : options_(options),
      number_(static_cast<std::uint64_t>(point["realisation"])),
      shift_{point["mass_shift"], point["cross_mass_shift"]} {
  if (number_ == 0) return;
  scatter_ = options.scatter;  // each is either a key or an axis
  scatter_.mass_position += point["mass_scatter"];
  scatter_.stiffness += point["stiffness_scatter"];
  scatter_.strength += point["strength_scatter"];
}

double Realisation::normal(std::uint64_t variable) const {
  const auto count = static_cast<std::uint64_t>(scatter_.realisations);
  const std::uint64_t key =
      split_mix_at(split_mix_at(static_cast<std::uint64_t>(scatter_.seed), 0), variable);
  const std::uint64_t range = drawing::shuffled(number_ - 1, count, key);
  // Opposite ranges mirror each other, so an even count of draws has a mean of 0.
  const std::uint64_t lower = std::min(range, count - 1 - range);
  const double within = std::ldexp(static_cast<double>(split_mix_at(~key, lower) >> 24U) + 0.5, -40);
  const double value = normal_quantile((static_cast<double>(lower) + within) / scatter_.realisations);
  return range == lower ? value : -value;
}

std::vector<double> Realisation::factors(double variation, std::uint64_t row,
                                         std::span<const double> designed) const {
  std::vector<double> found(designed.size(), 1.0);
  if (variation == 0) return found;
  const double square = std::log1p(variation * variation);
  for (std::size_t j = 0; j < found.size(); ++j)
    found[j] = std::exp(std::sqrt(square) * normal(row | j << 16U) - square / 2);
  if (!scatter_.keep_totals) return found;
  const double gain = std::inner_product(found.begin(), found.end(), designed.begin(), 0.0) /
                      std::accumulate(designed.begin(), designed.end(), 0.0);
  for (double& factor : found) factor /= gain;
  return found;
}

PlanVector Realisation::mass_shift() const {
  PlanVector shift = shift_;
  for (std::size_t axis = 0; axis < (options_.both_ways ? 2U : 1U) && scatter_.mass_position > 0; ++axis)
    shift[axis] += scatter_.mass_position * normal(drawing::variable_of(drawing::Kind::mass, 0, axis));
  return shift;
}

std::vector<double> Realisation::stiffnesses(std::size_t storey, std::size_t axis,
                                             std::span<const double> designed) const {
  return factors(scatter_.stiffness, drawing::variable_of(drawing::Kind::stiffness, storey, axis), designed);
}

std::vector<double> Realisation::strengths(std::size_t storey, std::size_t axis,
                                           std::span<const double> designed) const {
  return factors(scatter_.strength, drawing::variable_of(drawing::Kind::strength, storey, axis), designed);
}

StackedStorey Realisation::with_mass(StackedStorey storey) const {
  storey.plan = storey.plan.with_mass_moved(mass_shift());
  return storey;
}

StackedStorey Realisation::as_built(const StackedStorey& storey, std::size_t index) const {
  StackedStorey built = with_mass(storey);
  if (scatter_.stiffness == 0) return built;
  ElementLayout layout = element_layout(storey.plan, options_.along(), options_.across());
  const auto drawn = [&](ElementRow& row, std::size_t axis) {
    std::ranges::transform(row.stiffness, stiffnesses(index, axis, row.stiffness), row.stiffness.begin(),
                           std::multiplies());
    return drawing::totals_of(row);
  };
  RectangularStorey& plan = built.plan;
  const drawing::RowTotals along = drawn(layout.along, along_y);
  built.stiffness = along.stiffness;
  plan.stiffness_centre[along_x] = along.centre;
  plan.torsional_square = along.torsional / along.stiffness;
  plan.cross_stiffness /= along.stiffness;
  if (options_.across() == 0) return built;
  const drawing::RowTotals across = drawn(layout.across, along_x);
  plan.stiffness_centre[along_y] = across.centre;
  plan.torsional_square += plan.cross_stiffness * across.torsional;
  plan.cross_stiffness *= across.stiffness;
  return built;
}

Stack Realisation::as_built(Stack stack) const {
  for (std::size_t s = 0; s < stack.size(); ++s) stack[s] = as_built(stack[s], s);
  return stack;
}

Grid drawn_corners(const Grid& grid) {
  const auto draws =
      std::ranges::find(grid.axes, Role::draw, [](const Axis& axis) { return role_of(axis.quantity); });
  if (draws == grid.axes.end()) return {};
  Grid corners = grid.corners();
  corners.axes[static_cast<std::size_t>(draws - grid.axes.begin())] = *draws;
  for (const std::size_t axis : {0, 1}) corners.axes[axis].values.resize(1);
  return corners;
}

void validate_draws(const Grid& grid, const FamilyOptions& options,
                    const std::function<RectangularStorey(const GridPoint&)>& storey_of) {
  const Grid corners = drawn_corners(grid);
  if (corners.axes.empty()) return;
  double most_scatter = HUGE_VAL;
  std::string worst;
  GridPoint point(corners, 0);
  for (std::size_t index = 0; index < corners.size(); ++index, point.next()) {
    const Realisation draw(point, options);
    if (draw.scatter().mass_position == 0) continue;
    const RectangularStorey designed = storey_of(point);
    const PlanVector from =
        Realisation(point.undrawn(), options).with_mass({.plan = designed}).plan.mass_centre;
    const PlanVector to = draw.with_mass({.plan = designed}).plan.mass_centre;
    for (const std::size_t axis : {along_x, along_y}) {
      const double edge = std::copysign(axis == along_x ? 1 : designed.half_depth, to[axis]);
      if (to[axis] / edge < 1 || to[axis] == from[axis]) continue;
      const double allowed =
          std::max(draw.scatter().mass_position * (edge - from[axis]) / (to[axis] - from[axis]), 0.0);
      if (allowed >= most_scatter) continue;
      most_scatter = allowed;
      worst = fmt::format(
          "realisation {:g} puts the mass centre off the floor at eccentricity {:g}, {:.3g} times as far out "
          "as the edge",
          point["realisation"], point["eccentricity"], to[axis] / edge);
    }
  }
  if (!worst.empty())
    throw InputError(
        fmt::format("{}. No draw is dropped: keep mass_position under {:.3g}, or narrow the grid", worst,
                    std::floor(most_scatter * 1000) / 1000));
}

}  // namespace eccentra
