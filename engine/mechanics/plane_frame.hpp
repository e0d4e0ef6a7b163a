#pragma once

// One storey of a plane frame: a row of columns, and the beams on top of them. Units are SI.

#include <array>
#include <vector>

#include "kernels/inelastic/frames.hpp"

namespace eccentra {

/// A prismatic member between centre lines.
struct FrameSection {
  double bending_rigidity = 0;  ///< E I
  double shear_rigidity = 0;    ///< G times the shear area; 0 if it does not shear.
  double axial_rigidity = 0;    ///< E A, of a column; 0 if it does not strain.
  double strength = 0;          ///< Of the hinge at each end [N m]; 0 if it stays elastic.
  double load = 0;              ///< Down on a beam [N/m].
  /// A column's foot is pinned only where it stands on no other.
  std::array<bool, 2> pinned{};

  /// With its length and its stiffnesses, but not yet placed.
  FrameMember member(double length) const;
};

struct PlaneFrame {
  std::vector<double> bays;  ///< Their lengths, along the element's angle.
  std::vector<FrameSection> columns;
  std::vector<FrameSection> beams;
  Hysteresis hysteresis = Hysteresis::bilinear;
  SpringLaw law;         ///< Of a hinge as FrameMember has it.
  bool is_wall = false;  ///< It then joins only other walls, even on the line of a frame.

  bool yields() const;

  /// Of each column from the middle, along the element's angle.
  std::vector<double> stations() const;

  /// As the first of some frames, on fixed feet, with a post for each column.
  void add_members(Frames& frames, std::size_t storey, double height) const;

  /// On its own, and on fixed feet [N/m].
  double sway_stiffness(double height) const;
};

}  // namespace eccentra
