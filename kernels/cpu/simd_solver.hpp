#pragma once

#include <string>

#include "kernels/backend.hpp"

namespace eccentra {

/// Solves a task with the instruction set that Highway picks at run time.
void simd_solve(Task& task, const Ground& ground);

/// Highway's name for that instruction set; AVX3 is AVX-512.
std::string simd_target();

}  // namespace eccentra
