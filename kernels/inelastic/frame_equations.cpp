#include "kernels/inelastic/frame_equations.hpp"

#include <Eigen/SparseCholesky>
#include <map>

namespace eccentra {
namespace {
namespace framing {

using Eigen::Index;
using Sparse = FrameEquations::Sparse;
using Entries = std::vector<Eigen::Triplet<double>>;

Sparse matrix_of(const Entries& entries, Index rows, Index columns) {
  Sparse matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The unknowns of each joint.
class Joints {
 public:
  struct Joint {
    Index turn = -1;
    Index lift = -1;
  };

  Joints(const Frames& frames, Index first) : count(first) {
    for (const FrameMember& member : frames.members) {
      if (!member.is_column()) continue;
      const Index turn = count++;
      known_[{member.storey + 1, member.frame, member.posts[0]}] = {
          turn, member.stretching > 0 ? count++ : at(member, 0).lift};
    }
  }

  Joint at(const FrameMember& member, std::size_t end) const {
    const auto found =
        known_.find({member.storey + (member.is_column() ? end : 1), member.frame, member.posts[end]});
    return found == known_.end() ? Joint{} : found->second;
  }

  Index count;

 private:
  std::map<std::array<std::size_t, 3>, Joint> known_;  ///< By level, frame and post.
};

/// @param joints  Stands for the joints' own stiffness in `whole`.
Eigen::MatrixXd condensed(const Sparse& whole, const Sparse& joints) {
  const Index size = whole.rows() - joints.rows();
  const Sparse coupling = whole.bottomLeftCorner(joints.rows(), size);
  const Eigen::MatrixXd moved = Eigen::SimplicialLDLT<Sparse>(joints).solve(Eigen::MatrixXd(coupling));
  return Eigen::MatrixXd(whole.topLeftCorner(size, size)) - coupling.transpose() * moved;
}

}  // namespace framing
}  // namespace

std::array<double, 3> FrameMember::stiffness() const {
  const double shear = shearing > 0 ? 1 / shearing : 0;
  const double own = 2 / bending + shear;  // the flexibilities
  const double across = shear - 1 / bending;
  if (ends[0].pinned || ends[1].pinned)
    return {ends[0].pinned ? 0 : 1 / own, 0, ends[1].pinned ? 0 : 1 / own};
  const double determinant = (own - across) * (own + across);
  return {own / determinant, -across / determinant, own / determinant};
}

double joint_stiffness(const FrameMember& member, std::size_t end) {
  const std::array<double, 3> stiffness = member.stiffness();
  return stiffness[2 * end] + std::abs(stiffness[1]);
}

FrameEquations::FrameEquations(const Frames& frames)
    : sways(static_cast<Eigen::Index>(frames.storeys * frames.posts.size())) {
  using namespace framing;
  const Joints joints(frames, sways);
  Entries strains;
  Entries stiffnesses;
  Index row = 0;
  const auto add = [&](Index at, Index unknown, double factor) {
    if (unknown >= 0) strains.emplace_back(row + at, unknown, factor);
  };
  for (const FrameMember& member : frames.members) {
    const std::array ends{joints.at(member, 0), joints.at(member, 1)};
    const std::array<double, 3> own = member.stiffness();
    lifts.push_back({ends[0].lift, ends[1].lift});
    for (const Index end : {0, 1}) {
      add(end, ends[end].turn, 1);
      if (member.is_column()) {
        add(end, static_cast<Index>(frames.sway(member)), -1 / member.length);
        if (member.stretching > 0) add(2, ends[end].lift, end == 0 ? -1 : 1);
      } else {
        add(end, ends[0].lift, -1 / member.length);
        add(end, ends[1].lift, 1 / member.length);
      }
      for (const Index other : {0, 1}) stiffnesses.emplace_back(row + end, row + other, own[end + other]);
    }
    stiffnesses.emplace_back(row + 2, row + 2, member.stretching);
    row += 3;
  }
  strain = matrix_of(strains, row, joints.count);
  stiffness = matrix_of(stiffnesses, row, row);
}

FrameEquations::Sparse FrameEquations::strain_in(const Sparse& drifts) const {
  Sparse found(strain.rows(), drifts.cols() + joints());
  found.leftCols(drifts.cols()) = Sparse(strain.leftCols(sways) * drifts);
  found.rightCols(joints()) = strain.rightCols(joints());
  return found;
}

FrameEquations::Sparse frame_drifts(const Frames& frames, std::size_t freedoms) {
  framing::Entries entries;
  for (std::size_t at = 0; at < frames.lines.size(); ++at)
    for (std::size_t i = 0; i < freedoms; ++i)
      entries.emplace_back(at, at / frames.posts.size() * freedoms + i, frames.lines[at][i]);
  return framing::matrix_of(entries, static_cast<Eigen::Index>(frames.lines.size()),
                            static_cast<Eigen::Index>(frames.storeys * freedoms));
}

Eigen::MatrixXd condensed_stiffness(const Frames& frames, std::size_t freedoms) {
  using namespace framing;
  const FrameEquations equations(frames);
  const Sparse strain = equations.strain_in(frame_drifts(frames, freedoms));
  const Sparse whole = strain.transpose() * equations.stiffness * strain;
  return condensed(whole, whole.bottomRightCorner(equations.joints(), equations.joints()));
}

Eigen::MatrixXd lagging_stiffness(const Frames& frames, std::size_t freedoms) {
  using namespace framing;
  Frames stiffest = frames;  // its beams have yielded, and no longer help the joints to keep up
  for (FrameMember& member : stiffest.members) member.stretching = 0;
  const Joints joints(stiffest, 0);
  Entries bounds;
  for (FrameMember& member : stiffest.members) {
    for (const std::size_t end : {0, 1})
      if (const Index turn = joints.at(member, end).turn; turn >= 0)
        bounds.emplace_back(turn, turn,
                            (member.is_column() ? 1 : most_beam_surcharge) * joint_stiffness(member, end));
    if (!member.is_column()) member.ends[0].pinned = member.ends[1].pinned = true;
  }
  const FrameEquations equations(stiffest);
  const Sparse strain = equations.strain_in(frame_drifts(frames, freedoms));
  const Sparse whole = strain.transpose() * equations.stiffness * strain;
  return condensed(whole, 4 * matrix_of(bounds, joints.count, joints.count) -
                              3 * Sparse(whole.bottomRightCorner(joints.count, joints.count)));
}

}  // namespace eccentra
