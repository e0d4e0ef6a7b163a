#pragma once

#include <memory>
#include <vector>

#include "engine/mechanics/springs.hpp"
#include "engine/mechanics/storey_stiffness.hpp"

namespace eccentra {

/// The motion of every floor, numbered as springs.hpp says.
using Displacements = std::vector<double>;

/// The forces in one element, positive when its top moves along its directions or turns anticlockwise.
struct MemberForces {
  std::array<double, 2> shear{};
  double torque = 0;
};

/// [storey][element]
using BuildingForces = std::vector<std::vector<MemberForces>>;

/// A natural mode of vibration.
struct NaturalMode {
  double frequency = 0;        ///< [rad/s]
  Displacements shape;         ///< Of unit modal mass, with its largest part positive.
  PlanVector participation{};  ///< In shaking along x and y. Its square is the effective mass.

  double period() const { return 2 * std::numbers::pi / frequency; }
};

/// The equations of a building, with the members' slopes condensed out.
class Structure {
 public:
  /// @throws InputError if a storey is a mechanism, or the stiffnesses are too far apart to compute with.
  explicit Structure(Building building);

  const Building& building() const { return building_; }
  std::size_t storeys() const { return building_.storeys.size(); }
  const StoreyStiffness& stiffness(std::size_t storey) const { return stiffnesses_[storey]; }

  /// @param loads  One for each floor.
  Displacements solve(const std::vector<FloorLoad>& loads) const;

  /// The same with every floor held at the given rotation, whatever torque that takes.
  Displacements solve_at_rotations(const std::vector<FloorLoad>& loads,
                                   const std::vector<double>& rotations) const;

  /// The loads that hold the floors displaced so.
  std::vector<FloorLoad> loads_for(const Displacements& displacements) const;

  BuildingForces member_forces(const Displacements& displacements) const;

  /// All of them, slowest first. Among modes of one frequency, the first takes all the participation along y
  /// and the next all that is left along x.
  std::vector<NaturalMode> modes() const;

 private:
  struct Matrices;

  Building building_;
  std::vector<StoreyStiffness> stiffnesses_;
  SpringNetwork network_;
  std::shared_ptr<const Matrices> matrices_;
};

}  // namespace eccentra
