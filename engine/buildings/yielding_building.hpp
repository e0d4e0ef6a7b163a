#pragma once

// A user's building as a system for the yielding kernels, and the way back from that system to what is
// reported.

#include <span>
#include <vector>

#include "engine/buildings/record_analysis.hpp"
#include "kernels/inelastic/frame.hpp"

namespace eccentra {

/// A storey whose edge drifts by this share of its height has collapsed, if no lower limit is given. A storey
/// cannot tell by itself that it has toppled where members that stay elastic tie it to others.
inline constexpr double fallen_drift = 1;

/// The kernel's outputs for each storey: the six drifts from response::drift on, and then the six
/// displacements.
inline constexpr std::size_t storey_gauges = 6;

class YieldingBuilding {
 public:
  /// An element that has a strength.
  struct Member {
    std::size_t storey = 0;
    std::size_t element = 0;
  };

  /// @param structure  Must outlive this.
  /// @throws InputError naming the storey, if gravity alone topples the building.
  YieldingBuilding(const Structure& structure, const Shaking& shaking);

  const Structure& structure() const { return gauge_.structure(); }
  const Building& building() const { return structure().building(); }
  const Shaking& shaking() const { return shaking_; }

  /// Of one system, whose forces and energies are over the building's mass.
  const InelasticBatch& batch() const { return batch_; }
  const InelasticSystem& system() const { return batch_.systems.front(); }

  /// In the order of the system's springs.
  const std::vector<Member>& members() const { return members_; }
  const Element& element(const Member& member) const {
    return building().storeys[member.storey].elements[member.element];
  }

  /// Whether it has a limit of its own, a spring that can fail, or too little stiffness after yield to
  /// outweigh P-delta.
  bool can_collapse() const { return can_collapse_; }

  /// The force along each coordinate of each storey, over the building's mass.
  std::vector<FloorVector> storey_forces(const std::vector<FloorLoad>& loads) const;

  /// Shears and torques are the sums of those in the elements.
  /// @param forces  In each spring, over the building's mass. If there are none, they count as elastic.
  std::vector<StoreyResponse> measure(std::span<const FloorVector> drifts,
                                      std::span<const double> forces = {}) const;

 private:
  /// How far a point moves along a direction, for a unit of each coordinate taken at `centre`.
  FloorVector line(const PlanVector& centre, const PlanVector& point, const PlanVector& direction) const;

  void add_storey(std::size_t index, Frame& frame);

  /// At a unit of one coordinate of one storey.
  Displacements floor_motions(std::size_t storey, std::size_t coordinate) const;

  ResponseGauge gauge_;
  Shaking shaking_;
  double length_;                    ///< That turns a twist into a coordinate [m].
  std::vector<PlanVector> centres_;  ///< Of the weight on each storey.
  InelasticBatch batch_;
  std::vector<Member> members_;
  /// [storey and coordinate][storey and quantity], with every spring elastic.
  std::vector<double> quantities_;
  bool can_collapse_ = false;
};

/// The largest magnitude among a storey's four edge drifts, over its height.
double edge_drift_ratio(const Storey& storey, const StoreyResponse& values);

}  // namespace eccentra
