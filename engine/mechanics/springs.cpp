#include "engine/mechanics/springs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/mechanics/gauge.hpp"

namespace eccentra {
namespace {

/// The slope unknowns at a floor that some members share: one for each direction in which a member beneath
/// bends.
struct Joint {
  std::size_t first = 0;
  std::vector<PlanVector> directions;

  void admit(const PlanVector& direction) {
    const double length = std::hypot(direction[0], direction[1]);
    if (directions.empty()) {
      directions.push_back({direction[0] / length, direction[1] / length});
    } else if (directions.size() == 1 && std::abs(moment(directions[0], direction)) > 1e-6 * length) {
      directions = {{1, 0}, {0, 1}};
    }
  }
};

/// The joints of one floor: by position, to the millimetre, if members slope independently, and else just
/// one.
using Joints = std::map<PlanVector, Joint>;

PlanVector joint_key(const Element& element, SlopeModel model) {
  if (model != SlopeModel::independent) return {};
  return {std::round(element.position[0] * 1e3), std::round(element.position[1] * 1e3)};
}

/// Against sway along x, and along y.
PlanVector flexural_by_axis(const Element& element) {
  const PlanVector d = element.direction(0);
  return {element.flexural[0] * d[0] * d[0] + element.flexural[1] * d[1] * d[1],
          element.flexural[0] * d[1] * d[1] + element.flexural[1] * d[0] * d[0]};
}

/// For each element and each of its directions: the vector that takes its slope from its joint's.
std::vector<std::array<PlanVector, 2>> slope_pickers(const Storey& storey, SlopeModel model) {
  PlanVector stiffest{};
  for (const Element& element : storey.elements)
    for (const std::size_t axis : {along_x, along_y})
      stiffest[axis] = std::max(stiffest[axis], flexural_by_axis(element)[axis]);
  std::vector<std::array<PlanVector, 2>> pickers;
  for (const Element& element : storey.elements) {
    auto& picker = pickers.emplace_back(std::array{element.direction(0), element.direction(1)});
    if (model != SlopeModel::proportional) continue;
    for (const std::size_t axis : {along_x, along_y})
      for (PlanVector& direction : picker)
        if (stiffest[axis] > 0) direction[axis] *= flexural_by_axis(element)[axis] / stiffest[axis];
  }
  return pickers;
}

void add_slope(Spring& spring, const Joints& joints, const PlanVector& key, const PlanVector& picker,
               double factor) {
  const auto found = joints.find(key);
  if (found == joints.end()) return;
  std::size_t unknown = found->second.first;
  for (const PlanVector& d : found->second.directions)
    spring.stretch.push_back({unknown++, factor * (d[0] * picker[0] + d[1] * picker[1])});
}

ElementSprings level_springs(const Building& building, std::size_t storey, const Element& element) {
  const auto shear = [&](std::size_t which) {
    return storey_spring(building, storey, which == 0 && element.frame ? 0 : element.shear[which],
                         {element.position, element.direction(which)});
  };
  return {.shear = {shear(0), shear(1)},
          .torsional = storey_spring(building, storey, element.torsional, {.turn = 1})};
}

}  // namespace

Spring storey_spring(const Building& building, std::size_t storey, double stiffness, const Gauge& gauge) {
  Spring spring{stiffness};
  for (std::size_t floor = storey > 0 ? storey - 1 : 0; floor <= storey && stiffness != 0; ++floor) {
    const auto weights = gauge.weights(building.storeys[floor].mass_centre);
    for (std::size_t i = 0; i < floor_unknowns; ++i)
      spring.stretch.push_back({floor * floor_unknowns + i, floor == storey ? weights[i] : -weights[i]});
  }
  return spring;
}

double Spring::force(const std::vector<double>& unknowns) const {
  double sum = 0;
  for (const Term& term : stretch) sum += term.factor * unknowns[term.unknown];
  return stiffness * sum;
}

SpringNetwork spring_network(const Building& building) {
  SpringNetwork network{.unknowns = floor_unknowns * building.storeys.size()};
  Joints below;
  for (std::size_t s = 0; s < building.storeys.size(); ++s) {
    const Storey& storey = building.storeys[s];
    const auto pickers = slope_pickers(storey, building.slopes);
    const auto for_each_bending = [&](const auto& visit) {
      if (building.slopes == SlopeModel::held) return;
      for (std::size_t e = 0; e < storey.elements.size(); ++e)
        for (const std::size_t which : {0, 1})
          if (storey.elements[e].flexural[which] > 0)
            visit(e, which, joint_key(storey.elements[e], building.slopes));
    };

    Joints above;
    for_each_bending([&](std::size_t e, std::size_t which, const PlanVector& key) {
      above[key].admit(pickers[e][which]);
    });
    for (auto& entry : above) {
      entry.second.first = network.unknowns;
      network.unknowns += entry.second.directions.size();
    }

    std::vector<ElementSprings>& springs = network.storeys.emplace_back();
    for (const Element& element : storey.elements) springs.push_back(level_springs(building, s, element));
    for_each_bending([&](std::size_t e, std::size_t which, const PlanVector& key) {
      Spring& flexural = springs[e].flexural[which];
      flexural.stiffness = storey.elements[e].flexural[which];
      add_slope(flexural, above, key, pickers[e][which], 1);
      add_slope(flexural, below, key, pickers[e][which], -1);
      for (const Joints* joints : {&above, &below})
        add_slope(springs[e].shear[which], *joints, key, pickers[e][which], -storey.height / 2);
    });
    below = std::move(above);
  }
  return network;
}

}  // namespace eccentra
