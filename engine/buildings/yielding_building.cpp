#include "engine/buildings/yielding_building.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/mechanics/tall_frame.hpp"
#include "kernels/inelastic/limits.hpp"

namespace eccentra {
namespace {
namespace own_frame {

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
  const YieldingModes& frame = *system.frame;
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
    : StoreySprings(structure), gauge_(structure), shaking_(shaking) {
  const Building& own = building();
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
  set_frame(own_system(), *system().frame, equations, damping);

  InelasticSystem unlimited = system();
  unlimited.collapse_drift = own.collapse_drift.value_or(HUGE_VAL);
  can_collapse_ = eccentra::can_collapse(batch().shape, unlimited) ||
                  (own.p_delta && own_frame::topples_after_yield(batch(), equations));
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
    const std::size_t s = members()[j].storey;
    const FloorVector& along = system().frame->lines[j];
    const double shed = mass * (system().springs[j].stiffness * floor_dot(along, drifts[s]) - forces[j]);
    const PlanVector force{shed * along[2], shed * along[0]};
    const PlanVector& position = element(members()[j]).position;
    for (const std::size_t axis : {along_x, along_y}) storeys[s][response::shear + axis] -= force[axis];
    storeys[s][response::torque] -= moment(offset(gauge_.centre(s), position), force);
    storeys[s][response::mass_centre_torque] -=
        moment(offset(building().storeys[s].mass_centre, position), force);
  }
  return storeys;
}

}  // namespace eccentra
