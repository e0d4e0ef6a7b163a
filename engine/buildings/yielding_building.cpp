#include "engine/buildings/yielding_building.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/mechanics/carried_mass.hpp"
#include "engine/mechanics/tall_frame.hpp"
#include "kernels/inelastic/limits.hpp"

namespace eccentra {
namespace {
namespace own_frame {

CarriedMass weight_on(const Building& building, std::size_t storey) {
  CarriedMass weight;
  for (const Storey& floor : std::span(building.storeys).subspan(storey))
    weight.add({floor.mass, floor.mass_centre, floor.radius_of_gyration * floor.radius_of_gyration});
  return weight;
}

/// @param motions  The floors' displacements at a unit of each storey coordinate.
TallEquations equations_of(const Structure& structure, const Eigen::MatrixXd& motions, double angle) {
  const Building& building = structure.building();
  const double mass = building.mass();
  const Eigen::Index size = motions.rows();
  Eigen::VectorXd root_mass(size);
  TallEquations equations{.stiffness = Eigen::MatrixXd(size, size), .drive = Eigen::MatrixX2d(size, 2)};
  const PlanVector first = heading(angle);
  const PlanVector second = heading(angle - 90);
  Eigen::Index row = 0;
  for (const Storey& storey : building.storeys) {
    const double root = std::sqrt(storey.mass / mass);
    root_mass.segment<3>(row) << root, root, root * storey.radius_of_gyration;
    equations.drive.middleRows<3>(row) << root * first[0], root * second[0], root * first[1],
        root * second[1], 0, 0;
    row += 3;
  }
  for (Eigen::Index column = 0; column < size; ++column) {
    Displacements unit(static_cast<std::size_t>(size));
    unit[static_cast<std::size_t>(column)] = 1 / root_mass[column];
    row = 0;
    for (const FloorLoad& load : structure.loads_for(unit))
      for (const double part : {load.force[0], load.force[1], load.torque}) {
        equations.stiffness(row, column) = part / (mass * root_mass[row]);
        ++row;
      }
  }
  equations.drifts = (root_mass.asDiagonal() * motions).inverse();
  return equations;
}

/// Whether P-delta outweighs the stiffness that is left when every spring is far past yield.
bool topples_after_yield(const InelasticBatch& batch, const TallEquations& equations) {
  const InelasticSystem& system = batch.systems.front();
  const Frame& frame = *system.frame;
  Eigen::MatrixXd left = equations.stiffness;
  for (std::size_t s = 0; s < frame.storeys.size(); ++s) {
    Eigen::Matrix3d lost = Eigen::Vector3d(frame.storeys[s].gravity.data()).asDiagonal();
    for (std::size_t j = batch.shape.first_spring(s); j < batch.shape.first_spring(s + 1); ++j) {
      const Eigen::Vector3d line(frame.lines[j].data());
      const double kept = batch.shape.rule(j).deteriorates ? 0 : system.law(j).hardening;
      lost += (1 - kept) * system.springs[j].stiffness * line * line.transpose();
    }
    const Eigen::MatrixXd drifts = equations.drifts.middleRows(3 * static_cast<Eigen::Index>(s), 3);
    left -= drifts.transpose() * lost * drifts;
  }
  return Eigen::LLT<Eigen::MatrixXd>(left).info() != Eigen::Success;
}

}  // namespace own_frame
}  // namespace

YieldingBuilding::YieldingBuilding(const Structure& structure, const Shaking& shaking)
    : gauge_(structure), shaking_(shaking), length_(structure.building().storeys.front().radius_of_gyration) {
  batch_.shape.tall = TallShape{.freedoms = 3, .drifts = storey_gauges, .displacements = storey_gauges};
  batch_.systems.resize(1);
  const Building& own = building();
  Frame frame;
  for (std::size_t s = 0; s < own.storeys.size(); ++s) add_storey(s, frame);

  const auto size = static_cast<Eigen::Index>(floor_unknowns * own.storeys.size());
  Eigen::MatrixXd motions(size, size);
  for (Eigen::Index column = 0; column < size; ++column) {
    const Displacements moved =
        floor_motions(static_cast<std::size_t>(column / 3), static_cast<std::size_t>(column % 3));
    motions.col(column) = Eigen::Map<const Eigen::VectorXd>(moved.data(), size);
    for (const StoreyResponse& storey : gauge_.measure(moved, structure.loads_for(moved)))
      quantities_.insert(quantities_.end(), storey.begin(), storey.end());
  }

  TallDamping damping{shaking.damping};
  if (const auto& periods = own.rayleigh)
    damping.rayleigh = {2 * std::numbers::pi / (*periods)[0], 2 * std::numbers::pi / (*periods)[1]};
  const TallEquations equations = own_frame::equations_of(structure, motions, shaking.angle);
  InelasticSystem& system = batch_.systems.front();
  set_frame(system, std::move(frame), equations, damping);

  if (!members_.empty())
    system.collapse_ductility = own.collapse_ductility.value_or(system.collapse_ductility);
  can_collapse_ = own.collapse_drift || eccentra::can_collapse(batch_.shape, system) ||
                  (own.p_delta && own_frame::topples_after_yield(batch_, equations));
  system.collapse_drift = own.collapse_drift.value_or(fallen_drift);
}

FloorVector YieldingBuilding::line(const PlanVector& centre, const PlanVector& point,
                                   const PlanVector& direction) const {
  return {direction[along_y], moment(offset(centre, point), direction) / length_, direction[along_x]};
}

void YieldingBuilding::add_storey(std::size_t index, Frame& frame) {
  const Storey& storey = building().storeys[index];
  const double mass = building().mass();
  const CarriedMass weight = own_frame::weight_on(building(), index);
  centres_.push_back(weight.centre);
  const PlanVector origin = centres_.front();  // of every floor's coordinates

  Frame::Storey& own = frame.storeys.emplace_back();
  own.lever = {line(weight.centre, origin, {0, 1})[1], 0, line(weight.centre, origin, {1, 0})[1]};
  if (building().p_delta) {
    const double lean = gravity * weight.mass / (storey.height * mass);
    own.gravity = {lean, lean * weight.gyration_square / (length_ * length_), lean};
  }

  InelasticSystem& system = batch_.systems.front();
  TallShape& shape = batch_.shape.tall.value();
  for (std::size_t e = 0; e < storey.elements.size(); ++e) {
    const Element& element = storey.elements[e];
    own.elastic[1] += element.torsional / (mass * length_ * length_);
    for (const std::size_t which : {0, 1}) {
      const FloorVector along = line(weight.centre, element.position, element.direction(which));
      const double stiffness = element.shear[which];
      if (which == 0 && element.strength) {
        members_.push_back({index, e});
        frame.lines.push_back(along);
        system.springs.push_back(
            {.stiffness = stiffness / mass, .yield = element.strength->force / stiffness});
        system.laws.push_back(element.strength->law);
        shape.rules.push_back(element.strength->hysteresis);
      } else {
        for (std::size_t i = 0; i < 3; ++i) own.elastic[i] += stiffness / mass * along[i] * along[i];
      }
    }
  }
  shape.ends.push_back(members_.size());

  for (const bool drift : {true, false}) {
    const auto add = [&](const PlanVector& point, const PlanVector& direction, double allowance) {
      frame.outputs.push_back(
          {line(drift ? weight.centre : origin, point, direction), drift ? allowance : 0});
    };
    add(storey.mass_centre, {1, 0}, 0);
    add(storey.mass_centre, {0, 1}, 0);
    for (const PlanVector& direction : {PlanVector{0, 1}, PlanVector{1, 0}})
      for (const PlanVector& corner : {storey.outline.low, storey.outline.high})
        add(corner, direction, storey.height);
  }
}

Displacements YieldingBuilding::floor_motions(std::size_t storey, std::size_t coordinate) const {
  Displacements moved(floor_unknowns * storey);
  for (const Storey& floor : std::span(building().storeys).subspan(storey))
    moved.insert(moved.end(), {line(centres_[storey], floor.mass_centre, {1, 0})[coordinate],
                               line(centres_[storey], floor.mass_centre, {0, 1})[coordinate],
                               coordinate == 1 ? 1 / length_ : 0});
  return moved;
}

std::vector<FloorVector> YieldingBuilding::storey_forces(const std::vector<FloorLoad>& loads) const {
  const double mass = building().mass();
  std::vector<FloorVector> forces;
  for (const FloorLoad& carried : storey_loads(building(), loads)) {
    const std::size_t s = forces.size();
    const FloorVector force = line(centres_[s], building().storeys[s].mass_centre, carried.force);
    forces.push_back({force[0] / mass, (force[1] + carried.torque / length_) / mass, force[2] / mass});
  }
  return forces;
}

std::vector<StoreyResponse> YieldingBuilding::measure(std::span<const FloorVector> drifts,
                                                      std::span<const double> forces) const {
  const auto rows = static_cast<Eigen::Index>(response::count * drifts.size());
  Eigen::VectorXd coordinates(floor_unknowns * drifts.size());
  for (std::size_t s = 0; s < drifts.size(); ++s)
    coordinates.segment<3>(3 * static_cast<Eigen::Index>(s)) = Eigen::Vector3d(drifts[s].data());
  std::vector<double> values(static_cast<std::size_t>(rows));
  Eigen::Map<Eigen::VectorXd>(values.data(), rows).noalias() =
      Eigen::Map<const Eigen::MatrixXd>(quantities_.data(), rows, coordinates.size()) * coordinates;
  std::vector<StoreyResponse> storeys = by_storey(values);

  const double mass = building().mass();
  for (std::size_t j = 0; j < forces.size(); ++j) {
    const std::size_t s = members_[j].storey;
    const FloorVector& along = system().frame->lines[j];
    const double shed = mass * (system().springs[j].stiffness * floor_dot(along, drifts[s]) - forces[j]);
    const PlanVector force{shed * along[2], shed * along[0]};
    const PlanVector& position = element(members_[j]).position;
    for (const std::size_t axis : {along_x, along_y}) storeys[s][response::shear + axis] -= force[axis];
    storeys[s][response::torque] -= moment(offset(gauge_.centre(s), position), force);
    storeys[s][response::mass_centre_torque] -=
        moment(offset(building().storeys[s].mass_centre, position), force);
  }
  return storeys;
}

double edge_drift_ratio(const Storey& storey, const StoreyResponse& values) {
  double largest = 0;
  for (std::size_t q = response::edge_drift; q < response::shear; ++q)
    largest = std::max(largest, std::abs(values[q]));
  return largest / storey.height;
}

}  // namespace eccentra
