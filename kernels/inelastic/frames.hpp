#pragma once

// Plane frames on rigid floors. A post is a vertical line of columns, and has a joint on top of each.
// Rotations and moments are positive in the sense in which a column turns as its storey drifts forward.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

struct FrameMember {
  static constexpr std::size_t no_hinge = SIZE_MAX;

  struct End {
    bool pinned = false;
    /// Its place among a system's springs. A hinge is a spring of stiffness `bending`, and the rest of the
    /// member is so much the stiffer. So its deformation is the chord's rotation in double curvature.
    std::size_t hinge = no_hinge;
    double gravity = 0;  ///< The moment at rest; at a hinge, as a share of its strength.
  };

  std::size_t storey = 0;  ///< A beam's is the one beneath it.
  std::size_t frame = 0;
  std::array<std::size_t, 2> posts{};  ///< Among its frame's. A column has the same one twice.
  double length = 0;
  double bending = 0;         ///< 6 EI / L
  double shearing = 0;        ///< The shear rigidity times L; 0 if it does not shear.
  double stretching = 0;      ///< EA / L, of a column that strains axially.
  double carried = 0;         ///< At rest: a column's compression, or half of the load on a beam.
  std::array<End, 2> ends{};  ///< A column's foot, and then its top.

  bool is_column() const { return posts[0] == posts[1]; }

  /// Either of them, or no_hinge. They follow one rule.
  std::size_t any_hinge() const { return std::min(ends[0].hinge, ends[1].hinge); }

  /// The end moments for a unit rotation of each end: at the first, carried over, and at the second.
  std::array<double, 3> stiffness() const;
};

struct Frames {
  std::size_t storeys = 0;
  std::vector<std::size_t> posts;    ///< How many each frame has. Their numbers rise along it.
  std::vector<FrameMember> members;  ///< Storey by storey.
  /// [storey][frame]: its drift for a unit of each coordinate of the storey, once there are such.
  std::vector<FloorVector> lines;

  std::size_t sway(const FrameMember& member) const { return member.storey * posts.size() + member.frame; }
  const FloorVector& line(const FrameMember& member) const { return lines[sway(member)]; }
};

/// Those of one storey; none if `frames` is null.
inline std::span<const FrameMember> members_of(const Frames* frames, std::size_t storey) {
  if (frames == nullptr) return {};
  const auto below = [&](std::size_t top) {
    return std::ranges::partition_point(frames->members,
                                        [=](const FrameMember& one) { return one.storey < top; });
  };
  return {below(storey), below(storey + 1)};
}

/// What a response has of each member, if it has forces: the peak moment at each end, the peak shear, and a
/// column's peak axial force.
inline constexpr std::size_t member_outputs = 4;

/// Single hinges and members' forces are held to so many times the tolerance, as shares of the largest in
/// their frame and storey.
inline constexpr double hinge_leeway = 3;
inline constexpr double member_leeway = 10;

/// A hinge's peak plastic rotation, from its peak ductility.
inline double plastic_rotation(double ductility, double yield, double hardening) {
  return ductility <= 1 ? 0 : (ductility - 1) * yield * (1 - hardening);
}

}  // namespace eccentra
