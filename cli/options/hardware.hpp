#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace eccentra::cli {

/// What computes, for the commands that run many analyses.
struct HardwareOptions {
  std::string backend = "auto";
  std::vector<std::string> devices;
  std::optional<int> threads;

  void declare(const Command& command, const std::string& backend_help =
                                           "auto takes the GPUs that will shorten the run, or else the CPU");

  /// @param most  The limit on the default.
  /// @throws InputError if it is out of range.
  std::size_t thread_count(std::size_t most = SIZE_MAX) const;
};

}  // namespace eccentra::cli
