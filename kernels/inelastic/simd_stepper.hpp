#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/inelastic/packing.hpp"

namespace eccentra {

/// The doubles or floats in a vector of the best instruction set that this processor has.
std::size_t simd_lanes(bool wide);

/// Some members of a task, as [row][field][lane].
template <class Real>
struct SimdGroup {
  std::span<Real> numbers;  ///< On a cache line.
  /// The systems that lie abreast. Floors fill one vector. Towers lie singly, or fill 16
  /// bytes or one vector with each storey.
  std::size_t side = 1;
};

/// Takes steps [first, last) with one group, but none after a system has stopped.
/// @return The number of the next step.
std::uint32_t simd_steps(const TaskPacking<float>& packing, SimdGroup<float> group, std::uint32_t first,
                         std::uint32_t last);
std::uint32_t simd_steps(const TaskPacking<double>& packing, SimdGroup<double> group, std::uint32_t first,
                         std::uint32_t last);

}  // namespace eccentra
