#pragma once

// A user's building in the coordinates of its storeys' drifts, with the springs that yield. That is all that
// a static analysis needs.

#include <vector>

#include "engine/buildings/response.hpp"
#include "kernels/inelastic/yielding_modes.hpp"

namespace eccentra {

/// A storey whose edge drifts by this share of its height has collapsed, if no lower limit is given. A storey
/// cannot tell by itself that it has toppled where members that stay elastic tie it to others.
inline constexpr double fallen_drift = 1;

/// The kernel's outputs for each storey: the six drifts from response::drift on, and then the six
/// displacements.
inline constexpr std::size_t storey_gauges = 6;

class StoreySprings {
 public:
  /// An element that has a strength.
  struct Member {
    std::size_t storey = 0;
    std::size_t element = 0;
  };

  /// @param structure  Must outlive this.
  explicit StoreySprings(const Structure& structure);

  const Structure& structure() const { return *structure_; }
  const Building& building() const { return structure().building(); }

  /// Of one system, whose forces and energies are over the building's mass.
  const InelasticBatch& batch() const { return batch_; }
  const InelasticSystem& system() const { return batch_.systems.front(); }

  /// In the order of the system's springs.
  const std::vector<Member>& members() const { return members_; }
  const Element& element(const Member& member) const {
    return building().storeys[member.storey].elements[member.element];
  }

  /// The force along each coordinate of each storey, over the building's mass.
  std::vector<FloorVector> storey_forces(const std::vector<FloorLoad>& loads) const;

  /// As PushoverLoads has it.
  std::vector<std::vector<double>> elastic_stiffness() const;

  /// Whether it stands under its own weight, with room to spare.
  bool stands() const;

  /// The roof's rotation [rad].
  double rotation(std::span<const FloorVector> drifts) const;

 protected:
  InelasticSystem& own_system() { return batch_.systems.front(); }

  /// The floors' displacements at a unit of one coordinate of one storey.
  Displacements floor_motions(std::size_t storey, std::size_t coordinate) const;

 private:
  /// How far a point moves along a direction, for a unit of each coordinate taken at `centre`.
  FloorVector line(const PlanVector& centre, const PlanVector& point, const PlanVector& direction) const;

  void add_storey(std::size_t index, YieldingModes& frame);

  const Structure* structure_;
  double length_;                    ///< That turns a twist into a coordinate [m].
  std::vector<PlanVector> centres_;  ///< Of the weight on each storey.
  InelasticBatch batch_;
  std::vector<Member> members_;
};

}  // namespace eccentra
