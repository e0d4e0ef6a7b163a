#include "engine/mechanics/plane_frame.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/inelastic/frame_equations.hpp"

namespace eccentra {

FrameMember FrameSection::member(double length) const {
  return {.length = length,
          .bending = 6 * bending_rigidity / length,
          .shearing = shear_rigidity * length,
          .stretching = axial_rigidity / length,
          .ends = {{{pinned[0]}, {pinned[1]}}}};
}

bool PlaneFrame::yields() const {
  const auto hinges = [](const FrameSection& one) {
    return one.strength > 0 && !(one.pinned[0] && one.pinned[1]);
  };
  return std::ranges::any_of(columns, hinges) || std::ranges::any_of(beams, hinges);
}

std::vector<double> PlaneFrame::stations() const {
  std::vector<double> found{-std::accumulate(bays.begin(), bays.end(), 0.0) / 2};
  for (const double bay : bays) found.push_back(found.back() + bay);
  return found;
}

void PlaneFrame::add_members(Frames& frames, std::size_t storey, double height) const {
  const auto add = [&](FrameMember member, std::size_t first, std::size_t second) {
    member.storey = storey;
    member.posts = {first, second};
    if (first == second) member.ends[0].pinned = false;
    frames.members.push_back(member);
  };
  for (std::size_t c = 0; c < columns.size(); ++c) add(columns[c].member(height), c, c);
  for (std::size_t b = 0; b < beams.size(); ++b) add(beams[b].member(bays[b]), b, b + 1);
}

double PlaneFrame::sway_stiffness(double height) const {
  Frames alone{.storeys = 1, .posts = {columns.size()}, .lines = {{1, 0, 0}}};
  add_members(alone, 0, height);
  return condensed_stiffness(alone, 1)(0, 0);
}

}  // namespace eccentra
