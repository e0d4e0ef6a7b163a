#pragma once

#include <memory>

#include "kernels/ground/motion.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// The components as the kernels take them.
inline std::unique_ptr<Motion> make_motion(const Components& components, const SolverSettings& settings) {
  std::vector<std::span<const double>> samples;
  for (const auto& component : components) samples.emplace_back(component->acceleration);
  return std::make_unique<Motion>(samples, components.front()->dt, settings);
}

}  // namespace eccentra
