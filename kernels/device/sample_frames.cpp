#include "kernels/device/samples.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "kernels/inelastic/frame_equations.hpp"
#include "kernels/inelastic/yielding_modes.hpp"

namespace eccentra {
namespace {

constexpr std::size_t sample_frame_hinges = 6;

/// @param hinges  Receives them.
Frames frames_for_springs(const InelasticShape& shape, const InelasticSystem& system, bool stretches,
                          std::vector<FloorSpring>& hinges) {
  Frames frames{shape.storeys(), std::vector<std::size_t>(shape.first_spring(1), 2), {}, system.frame->lines};
  for (std::size_t j = 0; j < shape.springs(); ++j)
    for (const std::array<std::size_t, 2> posts : {std::array<std::size_t, 2>{0, 0}, {1, 1}, {0, 1}}) {
      const FloorSpring& spring = system.springs[j];
      const bool is_column = posts[0] == posts[1];
      FrameMember member{.storey = j / frames.posts.size(),
                         .frame = j % frames.posts.size(),
                         .posts = posts,
                         .length = is_column ? 1.0 : 2.0,
                         .bending = spring.stiffness / 2,
                         .stretching = is_column && stretches ? 30 * spring.stiffness : 0};
      for (FrameMember::End& end : member.ends) {
        end.hinge = hinges.size();
        hinges.push_back({0, member.bending,
                          spring.yield * (is_column ? 0.6 + 0.1 * static_cast<double>(posts[0]) : 0.8)});
      }
      frames.members.push_back(member);
    }
  return frames;
}

/// Of equal floors whose mass matrices are the identity.
void find_framed_modes(const InelasticShape& shape, YieldingModes& modal, InelasticSystem& system) {
  const auto count = static_cast<Eigen::Index>(shape.unknowns());
  const auto freedoms = static_cast<Eigen::Index>(shape.freedoms());
  const double root = std::sqrt(static_cast<double>(shape.storeys()));
  Eigen::MatrixXd stiffness = condensed_stiffness(*modal.frames, shape.freedoms());
  for (Eigen::Index i = 0; i < count; ++i)
    stiffness(i, i) -= modal.storeys[i / freedoms].gravity[i % freedoms];
  Eigen::MatrixXd drifts = root * Eigen::MatrixXd::Identity(count, count);
  drifts.diagonal(-freedoms).setConstant(-root);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(drifts.transpose() * stiffness * drifts);
  drifts *= solved.eigenvectors();
  for (Eigen::Index m = 0; m < count; ++m) {
    const double frequency = std::sqrt(solved.eigenvalues()[m]);
    modal.modes[m] = {frequency, 2 * system.damping_ratio * frequency};
    for (Eigen::Index i = 0; i < count; ++i) {
      modal.shapes[i / freedoms * count + m][i % freedoms] = drifts(i, m);
      for (const std::size_t c : {0, 1})
        modal.modes[m].drive[c] += system.drive[c][i % freedoms] * solved.eigenvectors()(i, m) / root;
    }
  }
  system.slowest = modal.modes.front().frequency;
  system.fastest = modal.modes.back().frequency;
}

}  // namespace

void frame_towers(InelasticBatch& towers, bool full) {
  const InelasticShape springs = towers.shape;
  TallShape& tall = towers.shape.tall.value();
  tall.rules.resize(sample_frame_hinges * tall.rules.size(), springs.hysteresis);
  for (std::size_t& end : tall.ends) end *= sample_frame_hinges;
  for (InelasticSystem& system : towers.systems) {
    YieldingModes modal = *system.frame;
    std::vector<FloorSpring> hinges;
    modal.frames = std::make_shared<const Frames>(frames_for_springs(springs, system, full, hinges));
    modal.tower.reset();
    modal.lines.assign(hinges.size(), {});
    system.springs = std::move(hinges);
    for (YieldingModes::Storey& storey : modal.storeys) {
      for (double& lost : storey.gravity) lost /= 3;
      if (full) modal.forces.push_back({1, 0, 0});
    }
    find_framed_modes(towers.shape, modal, system);
    system.frame = std::make_shared<const YieldingModes>(std::move(modal));
    system.frame = yielding_modes(towers.shape, system);
  }
}

}  // namespace eccentra
