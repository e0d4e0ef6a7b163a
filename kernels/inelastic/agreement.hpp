#pragma once

#include <cstddef>
#include <vector>

#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// How far some members of a solved task are from the CPU's double precision at the same step, in the measure
/// of response_error(). A response can jump with the last digit of a strength, as on the brink of collapse. A
/// member for which the CPU shows that has no fair yardstick, and gets 0.
std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places);

}  // namespace eccentra
