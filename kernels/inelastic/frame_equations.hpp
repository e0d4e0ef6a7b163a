#pragma once

// The linear algebra of frames, for whoever assembles, condenses or steps them.

#include <Eigen/SparseCore>
#include <vector>

#include "kernels/inelastic/frames.hpp"

namespace eccentra {

/// The unknowns are each frame's drift in each storey, and then the joints' rotations and lifts. A column
/// with no joint beneath it stands fixed on the floor.
struct FrameEquations {
  using Sparse = Eigen::SparseMatrix<double>;

  explicit FrameEquations(const Frames& frames);

  Eigen::Index joints() const { return strain.cols() - sways; }

  /// `strain`, with other coordinates in place of the drifts.
  /// @param drifts  For a unit of each of those.
  Sparse strain_in(const Sparse& drifts) const;

  Eigen::Index sways;
  /// Three rows for each member: the rotations of its ends from its chord, and its elongation.
  Sparse strain;
  Sparse stiffness;  ///< From those to its end moments and its tension.
  /// For each member, the unknown by which each of its ends rises; -1 if it does not.
  std::vector<std::array<Eigen::Index, 2>> lifts;
};

/// The frames' drifts for a unit of each of so many coordinates to a storey.
FrameEquations::Sparse frame_drifts(const Frames& frames, std::size_t freedoms);

/// Their elastic stiffness in those coordinates, with the joints in balance.
Eigen::MatrixXd condensed_stiffness(const Frames& frames, std::size_t freedoms);

/// A bound on the same in a motion that reverses at every step. The joints of source/frame_step.h then lag,
/// which makes a frame stiffer.
Eigen::MatrixXd lagging_stiffness(const Frames& frames, std::size_t freedoms);

/// A bound on the stiffness that a member gives to the joint at one end, whatever the other does.
double joint_stiffness(const FrameMember& member, std::size_t end);

/// Where joints lift too, a beam's bound is raised by at most this factor.
inline constexpr double most_beam_surcharge = 1.25;

}  // namespace eccentra
