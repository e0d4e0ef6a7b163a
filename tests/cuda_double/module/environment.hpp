#pragma once

#include "tests/cuda_double/control.hpp"

namespace eccentra::cuda_double {

/// The defaults, and what the variables CUDA_DOUBLE_* say.
Settings settings_from_environment();

}  // namespace eccentra::cuda_double
