#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// A group this many vectors wide takes less time than they would one by one, and gives the same numbers.
inline constexpr int bundled_vectors = 2;

/// The doubles or floats in a vector of the best instruction set that this processor has.
std::size_t simd_lanes(bool wide);

/// Takes steps [first, last) with one group of a task, but none after a lane has stopped.
/// @param group   As wide as one vector, or as `bundled_vectors`.
/// @param ground  As TaskPacking gives it.
/// @return The number of the next step.
std::uint32_t simd_steps(const InelasticTask& task, std::span<float> group, std::span<const float> ground,
                         std::uint32_t first, std::uint32_t last);
std::uint32_t simd_steps(const InelasticTask& task, std::span<double> group, std::span<const double> ground,
                         std::uint32_t first, std::uint32_t last);

}  // namespace eccentra
