#pragma once

// What the system lets this process use.

#include <cstddef>
#include <filesystem>
#include <optional>

namespace eccentra {

/// The processors' worth of time that the tightest control group above this process allows, of version 1
/// or 2.
/// @param root  Under which /proc and /sys lie.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

/// The worker threads that fit in what `ulimit -v` and `ulimit -d` leave; nothing if there is no limit.
std::optional<std::size_t> threads_that_fit();

}  // namespace eccentra
