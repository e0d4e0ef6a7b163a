#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/inelastic/packing.hpp"

namespace eccentra {

/// A group this many vectors wide takes less time than they would one by one, and gives the same numbers.
inline constexpr int bundled_vectors = 2;

/// The doubles or floats in a vector of the best instruction set that this processor has.
std::size_t simd_lanes(bool wide);

/// Takes steps [first, last) with one group of a task, but none after a lane has stopped.
/// @param group   On a cache line, and as wide as one vector; or, unless the systems are tall, as
/// `bundled_vectors`.
/// @return The number of the next step.
std::uint32_t simd_steps(const TaskPacking<float>& packing, std::span<float> group, std::uint32_t first,
                         std::uint32_t last);
std::uint32_t simd_steps(const TaskPacking<double>& packing, std::span<double> group, std::uint32_t first,
                         std::uint32_t last);

}  // namespace eccentra
