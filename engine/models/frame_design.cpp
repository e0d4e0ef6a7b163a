#include "engine/models/frame_design.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/inelastic/frame_equations.hpp"

namespace eccentra {
namespace {

/// With bays of unit length, and columns that have this stiffness between rigid beams.
PlaneFrame proportioned_frame(const FrameProportions& proportions, double stiffness, double height) {
  const auto bays = static_cast<double>(proportions.bays);
  const double columns = stiffness * height * height / 12;  // their sum of EI / h
  return {std::vector(proportions.bays, 1.0),
          std::vector(proportions.bays + 1, FrameSection{columns * height / (bays + 1)}),
          std::vector(proportions.bays, FrameSection{proportions.beam_column_stiffness * columns / bays})};
}

/// The square of the first frequency with rigid beams, over that with the real ones.
double frame_stiffening(const FrameProportions& proportions, std::size_t storeys) {
  const PlaneFrame one = proportioned_frame(proportions, 1, 1);
  Frames frames{
      .storeys = storeys, .posts = {one.columns.size()}, .lines = std::vector(storeys, FloorVector{1, 0, 0})};
  for (std::size_t s = 0; s < storeys; ++s) one.add_members(frames, s, 1);
  const auto size = static_cast<Eigen::Index>(storeys);
  Eigen::MatrixXd drifts = Eigen::MatrixXd::Identity(size, size);
  drifts.diagonal(-1).setConstant(-1);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(
      drifts.transpose() * condensed_stiffness(frames, 1) * drifts, Eigen::EigenvaluesOnly);
  return std::pow(2 * std::sin(std::numbers::pi / static_cast<double>(4 * storeys + 2)), 2) /
         solved.eigenvalues()[0];
}

}  // namespace

void make_frames(Building& building, const FrameProportions& proportions,
                 std::span<const std::vector<double>> by_gravity) {
  const std::size_t storeys = building.storeys.size();
  const double stiffening = frame_stiffening(proportions, storeys);
  for (std::size_t s = 0; s < storeys; ++s) {
    Storey& storey = building.storeys[s];
    // The moment at each end of an outer column, for a unit of shear.
    const double lever = storey.height / static_cast<double>(4 * proportions.bays);
    for (std::size_t e = 0; e < storey.elements.size(); ++e) {
      Element& element = storey.elements[e];
      const ElementStrength own = element.strength.value();
      const bool carries = s + 1 < storeys;
      PlaneFrame frame = proportioned_frame(proportions, stiffening * element.shear[0], storey.height);
      frame.hysteresis = own.hysteresis;
      frame.law = own.law;
      for (std::size_t c = 0; c <= proportions.bays; ++c)
        frame.columns[c].strength = lever * own.force * std::max(proportions.column_beam_strength, 1.0) *
                                    (c % proportions.bays == 0 ? 1 : 2);
      for (FrameSection& beam : frame.beams) {
        beam.strength =
            lever * (own.force + (carries ? building.storeys[s + 1].elements[e].strength.value().force : 0)) /
            std::min(proportions.column_beam_strength, 1.0);
        beam.load = 12 * lever * (by_gravity[s][e] + (carries ? by_gravity[s + 1][e] : 0)) / 2;
      }
      element.position[element.angle == 0 ? along_x : along_y] = 0;
      element.strength.reset();
      element.frame = std::make_shared<const PlaneFrame>(std::move(frame));
    }
  }
}

}  // namespace eccentra
