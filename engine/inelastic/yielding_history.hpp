#pragma once

#include <cstddef>
#include <vector>

#include "engine/history/time_history.hpp"
#include "engine/inelastic/inelastic_plan.hpp"

namespace eccentra {

/// Where each kind of output lies in a yielding storey's history. The displacements come first, then each
/// element's deformation and force, and last the energies: input, kinetic, damped, strain and hysteretic.
struct YieldingLayout {
  std::size_t displacements = 0;
  InelasticShape shape;
  Outcome outcome = Outcome::sound;

  std::size_t deformation(std::size_t element) const { return displacements + 2 * element; }
  std::size_t force(std::size_t element) const { return deformation(element) + 1; }
  std::size_t first_energy() const { return deformation(shape.springs()); }
};

struct YieldingHistory {
  YieldingLayout layout;
  std::vector<Quantity> outputs;
  TimeHistory history;  ///< It runs through the free vibration, or up to a collapse.
};

/// The very steps that a campaign takes for one point on the CPU. Of very many, some are left out, but never
/// one that raises a displacement's peak.
YieldingHistory yielding_history(const InelasticPlan& model, const Grid& grid, std::size_t index,
                                 const Components& components, const SolverSettings& settings);

}  // namespace eccentra
