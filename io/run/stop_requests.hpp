#pragma once

// Stopping a run through its folder, which works from any machine that sees the folder and under any
// launcher.

#include <chrono>
#include <string>

#include "io/run/work_folder.hpp"

namespace eccentra {

/// Asks every process that is running on this output to stop. A later start is not affected.
/// @throws InputError if there is no unfinished run.
void request_stop(const WorkFolder& folder);

/// Watches for requests that are made after its construction.
class StopRequests {
 public:
  explicit StopRequests(const WorkFolder& folder);

  /// It looks at the folder a few times a second at most.
  bool has_new();

 private:
  std::string latest() const;

  const WorkFolder& folder_;
  std::string seen_;
  std::chrono::steady_clock::time_point last_look_ = std::chrono::steady_clock::now();
};

}  // namespace eccentra
