#pragma once

#include <memory>

#include "kernels/ground/motion.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// One component or two, as the kernels take them.
inline std::unique_ptr<Motion> make_motion(const Components& components, const SolverSettings& settings) {
  const Record& first = *components.front();
  if (components.size() == 1) return std::make_unique<Motion>(first.acceleration, first.dt, settings);
  return std::make_unique<Motion>(first.acceleration, components[1]->acceleration, first.dt, settings);
}

}  // namespace eccentra
