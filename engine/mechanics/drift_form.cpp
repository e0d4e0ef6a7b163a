#include "engine/mechanics/drift_form.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <tuple>
#include <utility>

#include "engine/mechanics/assembly.hpp"
#include "records/record.hpp"

namespace eccentra {
namespace {

/// A linear bearing is one that would yield only here [m], so that its peak displacement is found in the same
/// way.
constexpr double linear_bearing_reach = 1e4;

/// A system is copied for every record, so springs that are alike share one law.
void share_law(InelasticSystem& system) {
  const auto parts = [](auto& law) { return std::tie(law.hardening, law.degradation, law.deterioration); };
  const auto is_like_first = [&](const SpringLaw& law) { return parts(law) == parts(system.laws.front()); };
  if (system.laws.empty() || !std::ranges::all_of(system.laws, is_like_first)) return;
  parts(system) = parts(system.laws.front());
  system.laws.clear();
}

}  // namespace

DriftForm::DriftForm(const Building& building, std::span<const StoreyGauges> gauges, Freedoms freedoms,
                     const Assembly* assembly)
    : building_(&building),
      freedoms_(freedoms),
      length_(freedoms.twist ? building.storeys.front().radius_of_gyration : HUGE_VAL),
      centres_(building.storeys.size()) {
  const PlanVector origin = building.storeys.front().outline.middle();
  const bool across = std::ranges::any_of(building.storeys.back().elements, [](const Element& element) {
    return element.shear[1] > 0 || element.direction(0)[along_x] != 0;
  });
  batch_.shape.tall = {across ? 3U : 2U, gauges.front().drifts.size(), gauges.front().displacements.size()};

  YieldingModes modes{.storeys = std::vector<YieldingModes::Storey>(centres_.size())};
  const double mass = building.mass();
  RigidMass weight;
  for (std::size_t s = centres_.size(); s-- > 0;) {
    weight.add(building.storeys[s]);
    centres_[s] = weight.centre;
    const double lean = building.p_delta && !building.storeys[s].is_isolation()
                            ? gravity * weight.mass / (building.storeys[s].height * mass)
                            : 0;
    modes.storeys[s].gravity = {lean, lean * weight.gyration_square / (length_ * length_), across ? lean : 0};
    modes.storeys[s].lever = {line(s, {origin, {0, 1}})[1], 0, line(s, {origin, {1, 0}})[1]};
  }
  InelasticSystem& system = batch_.systems.emplace_back();
  Frames frames = assembly != nullptr ? assembly->framework.frames : Frames{};
  for (std::size_t s = 0; s < centres_.size(); ++s) {
    add_elements(s, modes);
    if (assembly != nullptr) add_frames(s, assembly->framework, frames, modes);
    batch_.shape.tall->ends.push_back(members_.size());
    for (const Gauge& gauge : gauges[s].drifts) modes.outputs.push_back({line(s, gauge), gauge.allowance});
    for (const Gauge& gauge : gauges[s].displacements) modes.outputs.push_back({line(origin, gauge)});
    for (const auto& [direction, point, turn] : gauges[s].forces) {
      const PlanVector arm = offset(point, centres_[s]);
      modes.forces.push_back({direction[along_y] + turn * arm[along_x], turn * length_,
                              direction[along_x] - turn * arm[along_y]});
    }
    for (const Gauge& gauge : gauges[s].accelerations) modes.forces.push_back(line(origin, gauge));
    modes.accelerations = gauges[s].accelerations.size();
  }
  if (!frames.members.empty()) modes.frames = std::make_shared<const Frames>(std::move(frames));
  share_law(system);
  system.frame = std::make_shared<const YieldingModes>(std::move(modes));
  system.collapse_ductility = building.collapse_ductility.value_or(system.collapse_ductility);
}

FloorVector DriftForm::line(const PlanVector& centre, const Gauge& gauge) const {
  const auto weights = gauge.weights(centre);
  return {weights[along_y], weights[rotation_unknown] / length_, weights[along_x]};
}

std::array<double, floor_unknowns> DriftForm::turned(std::size_t floor) const {
  const PlanVector arm =
      offset(building().storeys.front().outline.middle(), building().storeys[floor].mass_centre);
  return {-arm[along_y], arm[along_x], 1};
}

void DriftForm::add_elements(std::size_t storey, YieldingModes& modes) {
  const double mass = building().mass();
  InelasticSystem& system = own_system();
  TallShape& shape = batch_.shape.tall.value();
  FloorVector& elastic = modes.storeys[storey].elastic;
  const std::vector<Element>& elements = building().storeys[storey].elements;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const Element& element = elements[e];
    elastic[1] += element.torsional / (mass * length_ * length_);
    for (const std::size_t which : {0, 1}) {
      const double stiffness = element.shear[which];
      if (which == 0 ? element.frame != nullptr : stiffness == 0) continue;
      const FloorVector along = line(storey, {element.position, element.direction(which)});
      if (element.is_bearing || (which == 0 && element.strength)) {
        const ElementStrength strength =
            element.strength.value_or(ElementStrength{stiffness * linear_bearing_reach});
        members_.push_back({storey, e, std::nullopt, which});
        modes.lines.push_back(along);
        system.springs.push_back({along[1], stiffness / mass, strength.force / stiffness});
        system.laws.push_back(strength.law);
        shape.rules.push_back(strength.hysteresis);
      } else {
        for (std::size_t i = 0; i < 3; ++i) elastic[i] += stiffness / mass * along[i] * along[i];
      }
    }
  }
}

void DriftForm::add_frames(std::size_t storey, const Framework& framework, Frames& frames,
                           YieldingModes& modes) {
  const double mass = building().mass();
  InelasticSystem& system = own_system();
  for (const Gauge& gauge : framework.lines) frames.lines.push_back(line(storey, gauge));
  for (std::size_t m = 0; m < frames.members.size(); ++m) {
    FrameMember& member = frames.members[m];
    if (member.storey != storey) continue;
    const double strength = framework.section(building(), m).strength / mass;
    for (double* part : {&member.bending, &member.shearing, &member.stretching, &member.carried})
      *part /= mass;
    for (const std::size_t e : {0, 1}) {
      FrameMember::End& end = member.ends[e];
      end.gravity /= mass;
      if (strength == 0 || end.pinned) continue;
      end.gravity /= strength;
      end.hinge = members_.size();
      const PlaneFrame& frame =
          *element(members_.emplace_back(Member{storey, framework.sources[m].element, m, e})).frame;
      modes.lines.emplace_back();
      system.springs.push_back({0, member.bending, strength / member.bending});
      system.laws.push_back(frame.law);
      batch_.shape.tall.value().rules.push_back(frame.hysteresis);
    }
  }
}

std::vector<FloorVector> DriftForm::storey_forces(const std::vector<FloorLoad>& loads) const {
  const double mass = building().mass();
  std::vector<FloorVector> forces;
  for (const FloorLoad& carried : storey_loads(building(), loads)) {
    const std::size_t s = forces.size();
    const FloorVector force = line(s, {building().storeys[s].mass_centre, carried.force, carried.torque});
    forces.push_back({force[0] / mass, force[1] / mass, force[2] / mass});
  }
  return forces;
}

double DriftForm::rotation(std::span<const FloorVector> drifts) const {
  double twist = 0;
  for (const FloorVector& drift : drifts) twist += drift[1];
  return twist / length_;
}

}  // namespace eccentra
