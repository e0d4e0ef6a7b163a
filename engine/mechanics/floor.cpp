#include "engine/mechanics/floor.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

/// With an identity for the mass matrix, C = 2 zeta sqrt(K) gives every mode the same damping ratio.
void add_modal_damping(const InelasticShape& shape, InelasticSystem& system) {
  FloorMatrix stiffness = elastic_stiffness(shape, system);
  if (shape.across == 0) stiffness[2][2] = stiffness[0][0];  // which lies between the other two modes
  Eigen::Matrix3d matrix;
  for (Eigen::Index i = 0; i < 9; ++i) matrix(i / 3, i % 3) = stiffness[i / 3][i % 3];
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> modes(matrix);
  matrix = 2 * system.damping_ratio * modes.operatorSqrt();
  for (Eigen::Index i = 0; i < 9; ++i) system.damping[i / 3][i % 3] = matrix(i / 3, i % 3);
  system.slowest = std::sqrt(modes.eigenvalues()[0]);
  system.fastest = std::sqrt(modes.eigenvalues()[2]);
}

}  // namespace

InelasticSystem system_without_springs(const FloorScale& scale) {
  return {.hardening = scale.hardening,
          .degradation = scale.degradation,
          .gravity = scale.stability * scale.frequency * scale.frequency,
          .collapse_ductility = scale.collapse_ductility,
          .slowest = scale.frequency,
          .fastest = scale.frequency,
          .damping_ratio = scale.damping,
          .deterioration = scale.deterioration,
          .collapse_drift = scale.collapse_drift * scale.yield[along_y],
          .drift_unit = scale.yield[along_y]};
}

InelasticSystem yielding_floor(const RectangularStorey& storey, const ElementLayout& layout,
                               const std::vector<double>& along, const std::vector<double>& across,
                               const FloorScale& scale) {
  const double radius = std::sqrt(storey.gyration_square);
  const auto arm_at_x = [&](double x) { return (x - storey.mass_centre[along_x]) / radius; };
  const auto arm_at_y = [&](double y) { return (storey.mass_centre[along_y] - y) / radius; };
  const double stiffness = scale.frequency * scale.frequency;

  InelasticSystem system = system_without_springs(scale);
  system.springs.reserve(along.size() + across.size());
  for (std::size_t j = 0; j < along.size(); ++j)
    system.springs.push_back({arm_at_x(layout.along.position[j]), stiffness * layout.along.stiffness[j],
                              scale.yield[along_y] * along[j]});
  for (std::size_t j = 0; j < across.size(); ++j)
    system.springs.push_back({arm_at_y(layout.across.position[j]),
                              stiffness * storey.cross_stiffness * layout.across.stiffness[j],
                              scale.yield[along_x] * across[j]});
  for (std::size_t c = 0; c < 2; ++c)
    system.drive[c] = {scale.incidence[c][along_y], 0, scale.incidence[c][along_x]};
  system.weight = {{{1, arm_at_x(1), 0},
                    {1, arm_at_x(-1), 0},
                    {1, arm_at_x(storey.stiffness_centre[along_x]), 0},
                    {0, 1 / radius, 0},
                    {0, arm_at_y(storey.half_depth), 1},
                    {0, arm_at_y(-storey.half_depth), 1}}};
  add_modal_damping({.along = along.size(), .across = across.size()}, system);
  return system;
}

InelasticSystem symmetric_floor(const InelasticShape& shape, const FloorScale& scale,
                                double cross_stiffness) {
  InelasticSystem system = system_without_springs(scale);
  system.springs.assign(shape.along, {0, scale.frequency * scale.frequency / static_cast<double>(shape.along),
                                      scale.yield[along_y]});
  system.springs.resize(shape.springs(), {0, 0, scale.yield[along_y]});
  system.damping[0][0] = 2 * scale.damping * scale.frequency;
  for (std::size_t c = 0; c < 2; ++c) system.drive[c][0] = scale.incidence[c][along_y];
  system.weight[0][0] = 1;
  if (shape.across == 0 || cross_stiffness == 0) return system;

  const double frequency = scale.frequency * std::sqrt(cross_stiffness);
  for (std::size_t j = shape.along; j < shape.springs(); ++j)
    system.springs[j] = {0, frequency * frequency / static_cast<double>(shape.across), scale.yield[along_x]};
  system.damping[2][2] = 2 * scale.damping * frequency;
  for (std::size_t c = 0; c < 2; ++c) system.drive[c][2] = scale.incidence[c][along_x];
  system.weight[4][2] = 1;
  system.slowest = std::min(frequency, scale.frequency);
  system.fastest = std::max(frequency, scale.frequency);
  return system;
}

}  // namespace eccentra
