#pragma once

#include <chrono>

#include "io/run/ledger.hpp"

namespace eccentra::cli {

/// Shows a run's progress on standard error: a bar on a terminal, and otherwise plain lines that grow rarer.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  void show(const Progress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  bool on_terminal_;
  bool started_ = false;
  bool bar_shown_ = false;
  Clock::time_point start_;
  double next_due_ = 0;  ///< Seconds from the start.
};

}  // namespace eccentra::cli
