#include "engine/mechanics/yielding_stack.hpp"

#include <cmath>
#include <numeric>

#include "engine/mechanics/carried_mass.hpp"
#include "engine/mechanics/tall_frame.hpp"

namespace eccentra {
namespace {
namespace stacking {

// Lengths are in half-widths of the ground storey, from the middle of its plan.

PlanVector place_in(const StackedStorey& storey, const PlanVector& own) {
  return {storey.middle + storey.size * own[along_x], storey.size * own[along_y]};
}

/// What each storey carries, with masses over the whole building's.
std::vector<CarriedMass> burdens_of(const Stack& stack) {
  const double total = std::accumulate(stack.begin(), stack.end(), 0.0,
                                       [](double sum, const auto& storey) { return sum + storey.size; });
  std::vector<CarriedMass> burdens(stack.size());
  CarriedMass above;
  for (std::size_t s = stack.size(); s-- > 0;) {
    const StackedStorey& own = stack[s];
    above.add({own.size / total, place_in(own, own.plan.mass_centre),
               own.size * own.size * own.plan.gyration_square});
    burdens[s] = above;
  }
  return burdens;
}

/// Turns places in plan into weights on coordinates that are taken at one point.
struct Viewpoint {
  PlanVector centre;
  double radius;  ///< The second coordinate is the rotation times this; it is infinite if nothing twists.

  FloorVector along_y_at(const PlanVector& place) const {
    return {1, (place[along_x] - centre[along_x]) / radius, 0};
  }
  FloorVector along_x_at(const PlanVector& place) const {
    return {0, (centre[along_y] - place[along_y]) / radius, 1};
  }
};

void add_outputs(YieldingModes& frame, const StackedStorey& storey, const Viewpoint& drift, bool two_way) {
  const PlanVector high = place_in(storey, {1, storey.plan.half_depth});
  const PlanVector low = place_in(storey, {-1, -storey.plan.half_depth});
  for (const PlanVector& corner : {high, low}) frame.outputs.push_back({drift.along_y_at(corner), 1});
  if (two_way)
    for (const PlanVector& corner : {high, low}) frame.outputs.push_back({drift.along_x_at(corner), 1});
  const Viewpoint floor{{}, drift.radius};
  for (const PlanVector& place : {high, low, place_in(storey, storey.plan.stiffness_centre)})
    frame.outputs.push_back({floor.along_y_at(place)});
  frame.outputs.push_back({{0, storey.size / floor.radius, 0}});
  if (two_way)
    for (const PlanVector& corner : {high, low}) frame.outputs.push_back({floor.along_x_at(corner)});
}

/// The unknowns are each floor's motion at its own mass centre, times the root of its mass or inertia.
TallEquations equations_without_stiffness(const Stack& stack, const std::vector<CarriedMass>& burdens,
                                          const FloorScale& scale, Eigen::Index freedoms, double radius) {
  const Eigen::Index count = freedoms * static_cast<Eigen::Index>(stack.size());
  TallEquations equations{Eigen::MatrixXd::Zero(count, count), Eigen::MatrixXd::Zero(count, count),
                          Eigen::MatrixX2d::Zero(count, 2)};
  for (std::size_t floor = 0; floor < stack.size(); ++floor) {
    const StackedStorey& own = stack[floor];
    const double root = std::sqrt(own.size * burdens.back().mass / stack.back().size);
    const Viewpoint from{place_in(own, own.plan.mass_centre), own.size * std::sqrt(own.plan.gyration_square)};
    const Eigen::Index column = freedoms * static_cast<Eigen::Index>(floor);
    for (std::size_t s = floor; s < std::min(floor + 2, stack.size()); ++s) {
      const bool twists = !std::isinf(radius);
      const FloorMatrix motion{from.along_y_at(twists ? burdens[s].centre : from.centre),
                               FloorVector{0, twists ? radius / from.radius : 0, 0},
                               from.along_x_at(twists ? burdens[s].centre : from.centre)};
      for (Eigen::Index i = 0; i < freedoms; ++i)
        for (Eigen::Index j = 0; j < freedoms; ++j)
          equations.drifts(freedoms * static_cast<Eigen::Index>(s) + i, column + j) =
              (s == floor ? 1 : -1) * motion[i][j] / root;
    }
    for (Eigen::Index c = 0; c + 1 < freedoms; ++c) {
      equations.drive(column, c) = root * scale.incidence[c][along_y];
      if (freedoms == 3) equations.drive(column + 2, c) = root * scale.incidence[c][along_x];
    }
  }
  return equations;
}

std::vector<double> floor_loads(const Stack& stack, double power) {
  std::vector<double> loads;
  for (const StackedStorey& storey : stack)
    loads.push_back(storey.size * std::pow(static_cast<double>(loads.size() + 1), power));
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  for (double& load : loads) load /= total;
  return loads;
}

}  // namespace stacking
}  // namespace

InelasticSystem yielding_stack(const Stack& stack, const std::vector<StoreyElements>& elements,
                               const FloorScale& scale, StackMotion motion, bool rayleigh) {
  const Eigen::Index freedoms = elements.front().across.empty() ? 2 : 3;
  const std::vector<CarriedMass> burdens = stacking::burdens_of(stack);
  const double radius =
      motion == StackMotion::twisting ? std::sqrt(stack.front().plan.gyration_square) : HUGE_VAL;
  const double base = uncoupled_base_stiffness(stack);
  const double square = scale.frequency * scale.frequency;

  InelasticSystem system = system_without_springs(scale);
  system.collapse_drift /= base;
  system.drift_unit /= base;
  TallEquations equations = stacking::equations_without_stiffness(stack, burdens, scale, freedoms, radius);
  YieldingModes frame;
  for (std::size_t s = 0; s < stack.size(); ++s) {
    const StackedStorey& storey = stack[s];
    const stacking::Viewpoint drift{burdens[s].centre, radius};
    const double lost = scale.stability * square * base * burdens[s].mass;
    frame.storeys.push_back(
        {.gravity = {lost, lost * burdens[s].gyration_square / (radius * radius), freedoms == 3 ? lost : 0},
         .lever = {drift.along_y_at({})[1], 0, drift.along_x_at({})[1]}});
    stacking::add_outputs(frame, storey, drift, freedoms == 3);

    Eigen::Matrix3d stiffness = Eigen::Matrix3d::Zero();
    const auto add_row = [&](const ElementRow& row, const std::vector<double>& factors,
                             std::size_t direction) {
      const double relative = base * storey.size;
      for (std::size_t j = 0; j < factors.size(); ++j) {
        const PlanVector place = stacking::place_in(storey, {row.position[j], row.position[j]});
        const FloorVector line = frame.lines.emplace_back(direction == along_y ? drift.along_y_at(place)
                                                                               : drift.along_x_at(place));
        const double own =
            square * relative * row.stiffness[j] * (direction == along_y ? 1 : storey.plan.cross_stiffness);
        system.springs.push_back(
            {line[1], own, scale.yield[direction] * factors[j] * elements[s].shear / relative});
        stiffness += own * Eigen::Vector3d(line.data()) * Eigen::RowVector3d(line.data());
      }
    };
    add_row(elements[s].layout.along, elements[s].along, along_y);
    add_row(elements[s].layout.across, elements[s].across, along_x);
    const Eigen::Index first = freedoms * static_cast<Eigen::Index>(s);
    const auto rows = equations.drifts.middleRows(first, freedoms);
    equations.stiffness += rows.transpose() * stiffness.topLeftCorner(freedoms, freedoms) * rows;
    if (motion != StackMotion::twisting)
      equations.stiffness(first + 1, first + 1) = square;  // of a mode that nothing moves
    if (motion == StackMotion::one_way && freedoms == 3) equations.drive.row(first + 2).setZero();
  }
  TallDamping damping{scale.damping};
  if (rayleigh) damping.rayleigh = {scale.frequency, 5 * scale.frequency};
  set_frame(system, std::move(frame), equations, damping);
  return system;
}

std::vector<double> storey_shears(const Stack& stack, double power) {
  std::vector<double> shears = stacking::floor_loads(stack, power);
  std::partial_sum(shears.rbegin(), shears.rend(), shears.rbegin());
  return shears;
}

std::vector<FloorVector> stack_pattern(const Stack& stack, double power) {
  const std::vector<double> loads = stacking::floor_loads(stack, power);
  const std::vector<CarriedMass> burdens = stacking::burdens_of(stack);
  std::vector<FloorVector> pattern(stack.size());
  for (std::size_t s = 0; s < stack.size(); ++s) {
    const stacking::Viewpoint drift{burdens[s].centre, std::sqrt(stack.front().plan.gyration_square)};
    for (std::size_t floor = s; floor < stack.size(); ++floor) {
      pattern[s][0] += loads[floor];
      pattern[s][1] +=
          loads[floor] * drift.along_y_at(stacking::place_in(stack[floor], stack[floor].plan.mass_centre))[1];
    }
  }
  return pattern;
}

}  // namespace eccentra
