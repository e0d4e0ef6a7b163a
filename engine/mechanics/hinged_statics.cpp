#include "engine/mechanics/hinged_statics.hpp"

#include "kernels/inelastic/frame_equations.hpp"

namespace eccentra {

HingedStatics::HingedStatics(const Frames& frames) {
  using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
  const FrameEquations equations(frames);
  const Rows strain = equations.strain_in(frame_drifts(frames, 3));
  std::vector<Eigen::Triplet<double>> entries;
  const auto add = [&](const SpringLine& one, const SpringLine& other, double factor) {
    for (const auto& [row, left] : one.terms)
      for (const auto& [column, right] : other.terms)
        entries.emplace_back(row, column, factor * left * right);
  };
  Eigen::Index unknowns = strain.cols();
  Eigen::Index row = 0;
  for (const FrameMember& member : frames.members) {
    std::array<SpringLine, 3> lines;
    for (SpringLine& line : lines)
      for (Rows::InnerIterator term(strain, row++); term; ++term)
        line.terms.emplace_back(term.col(), term.value());
    add(lines[2], lines[2], member.stretching);
    if (member.any_hinge() == FrameMember::no_hinge) {
      for (const std::size_t e : {0, 1})
        for (const std::size_t other : {0, 1}) add(lines[e], lines[other], member.stiffness()[e + other]);
      continue;
    }
    const auto add_inner = [&](double own, double at_second_end) {
      lines[0].terms.emplace_back(unknowns, -1);
      lines[1].terms.emplace_back(unknowns, at_second_end);
      entries.emplace_back(unknowns, unknowns, own);
      ++unknowns;
    };
    add_inner(member.bending, 1);
    if (member.shearing > 0) add_inner(member.shearing, -1);
    for (const std::size_t e : {0, 1}) {
      if (member.ends[e].pinned) continue;
      add(lines[e], lines[e], member.bending);
      hinges[member.ends[e].hinge] = {lines[e], member.ends[e].gravity};
    }
  }
  stiffness.resize(unknowns, unknowns);
  stiffness.setFromTriplets(entries.begin(), entries.end());
}

}  // namespace eccentra
