#pragma once

// Lets another thread end long work that has nothing to save. A campaign's run has a stop of its own.

#include <atomic>

namespace eccentra {

/// While one exists, work on its thread ends at the next check once `stop` is set. In a parallel loop that
/// thread's exception cancels the rest.
class Interruptible {
 public:
  explicit Interruptible(const std::atomic<bool>& stop);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

 private:
  const std::atomic<bool>* outer_;
};

/// @throws RunError if this thread's work is to end.
void check_interrupt();

}  // namespace eccentra
