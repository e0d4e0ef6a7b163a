#pragma once

#include <functional>

#include "kernels/device/device.hpp"
#include "kernels/processor.hpp"

namespace eccentra::test {

/// Runs `check` on the CPU back end once for each instruction set that this processor has. Failures name it.
void on_every_simd_target(const std::function<void(Processor&)>& check);

/// The same, and then on each usable device.
void on_every_backend(const std::function<void(Processor&)>& check);

/// An API that has none is named in a warning, so that it never passes for tested.
const std::vector<std::shared_ptr<Device>>& usable_devices();

/// Runs `check` for each method in each precision. Failures name them.
void by_every_method(const SolverSettings& base, const std::function<void(const SolverSettings&)>& check);

}  // namespace eccentra::test
