#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "kernels/processor.hpp"

namespace eccentra {

/// Computes a spread of the finished analyses again on the CPU.
/// @param call  Counts the device's calls, so that each takes other lanes.
/// @throws RunError on a mismatch.
void spot_check(std::span<const AnyTask> tasks, std::size_t call, const std::string& device);

/// How far some members of a finished task are from the CPU's double precision at the same step, in the
/// measure of response_error(). A response can jump with the last digit of a strength, as it does near
/// collapse. A member gets 0 if the CPU shows a jump of about its error, but only `most_excused` members do.
std::vector<double> errors_against_cpu(const YieldingTask& task, const std::vector<std::size_t>& places,
                                       std::size_t most_excused = SIZE_MAX);

}  // namespace eccentra
