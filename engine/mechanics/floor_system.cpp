#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "engine/mechanics/drift_form.hpp"

namespace eccentra {
namespace {

/// With an identity for the mass matrix, C = 2 zeta sqrt(K) gives every mode the same damping ratio.
void add_modal_damping(const FloorMatrix& stiffness, InelasticSystem& system) {
  Eigen::Matrix3d matrix;
  for (Eigen::Index i = 0; i < 9; ++i) matrix(i / 3, i % 3) = stiffness[i / 3][i % 3];
  for (const Eigen::Index i : {1, 2})  // an unknown without springs must not be the slowest or the fastest
    if (matrix(i, i) == 0) matrix(i, i) = matrix(0, 0);
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> modes(matrix);
  matrix = 2 * system.damping_ratio * modes.operatorSqrt();
  for (Eigen::Index i = 0; i < 9; ++i)
    system.damping[i / 3][i % 3] = stiffness[i / 3][i / 3] > 0 ? matrix(i / 3, i % 3) : 0;
  system.slowest = std::sqrt(modes.eigenvalues()[0]);
  system.fastest = std::sqrt(modes.eigenvalues()[2]);
}

}  // namespace

InelasticSystem DriftForm::floor_system(const Excitation& excitation) const {
  InelasticSystem floor = system();
  const std::shared_ptr<const YieldingModes> storey = std::move(floor.frame);
  const auto along = static_cast<std::size_t>(
      std::ranges::count_if(storey->lines, [](const FloorVector& spring) { return spring[0] != 0; }));
  if (!freedoms_.across)
    for (FloorSpring& spring : std::span(floor.springs).subspan(along)) spring.stiffness = 0;
  floor.gravity = storey->storeys.front().gravity[0];
  for (std::size_t k = 0; k < storey->outputs.size(); ++k) floor.weight.at(k) = storey->outputs[k].weight;
  for (std::size_t c = 0; c < 2; ++c)
    floor.drive[c] = {excitation.incidence[c][along_y], 0,
                      freedoms_.across ? excitation.incidence[c][along_x] : 0};
  floor.damping_ratio = excitation.damping;
  const InelasticShape shape{.along = along, .across = floor.springs.size() - along};
  add_modal_damping(elastic_stiffness(shape, floor), floor);
  // A floor that gravity topples has no modes, and is for the caller to refuse.
  if (floor.gravity >= floor.slowest * floor.slowest) return floor;
  YieldingModes modes = *yielding_modes(shape, floor);
  const auto motion = turned(0);
  for (std::size_t m = 0; excitation.turns && m < modes.modes.size(); ++m)
    modes.modes[m].drive[2] = floor_dot(modes.shapes[m], {motion[along_y], length_, motion[along_x]});
  floor.frame = std::make_shared<const YieldingModes>(std::move(modes));
  return floor;
}

}  // namespace eccentra
