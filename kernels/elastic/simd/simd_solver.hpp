#pragma once

#include <cstddef>
#include <string>

#include "kernels/elastic/elastic_task.hpp"

namespace eccentra {

/// A task of so many systems with one damping ratio repays the tables that let them end early.
inline constexpr std::size_t fewest_ending_early = 256;

/// Solves a task with the instruction set that Highway picks at run time.
void simd_solve(ElasticTask& task, const Ground& ground);

/// Highway's name for that instruction set; AVX3 is AVX-512.
std::string simd_target();

}  // namespace eccentra
