#pragma once

#include <cstddef>
#include <memory>

#include "support/system.hpp"

namespace eccentra {

/// As many threads as there are allowed processors, within a container's quota, Slurm's allocation and
/// a limit on memory.
std::size_t default_threads();

/// While it lives, nothing in the process uses more worker threads than this.
class ThreadLimit {
 public:
  /// @throws RunError if a limit on memory leaves no room for them.
  explicit ThreadLimit(std::size_t threads);

 private:
  std::shared_ptr<void> control_;
};

}  // namespace eccentra
