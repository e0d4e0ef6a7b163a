#pragma once

#include <functional>

#include "kernels/backend.hpp"

namespace eccentra::test {

/// Runs `check` on the CPU back end once for each instruction set that this processor has. Failures name it.
void on_every_simd_target(const std::function<void(Backend&)>& check);

/// The same, and then on each usable device.
void on_every_backend(const std::function<void(Backend&)>& check);

/// Runs `check` for each method in each precision. Failures name them.
void by_every_method(const SolverSettings& base, const std::function<void(const SolverSettings&)>& check);

}  // namespace eccentra::test
