#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/run/ledger.hpp"
#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra::python {

/// What passes between work in the library and the Python thread that waits for it. The work never needs the
/// GIL.
class Watch {
 public:
  std::atomic<bool> stop = false;

  Warn warn() { return messenger(true); }

  /// For lines of progress.
  Warn note() { return messenger(false); }

  OnProgress on_progress() {
    return [this](const Progress& progress) {
      const std::scoped_lock lock(mutex_);
      progress_ = progress;
    };
  }

  /// Each with whether it is a warning.
  std::vector<std::pair<std::string, bool>> take_messages() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(messages_, {});
  }

  /// The latest progress, if there has been any since the last call.
  std::optional<Progress> take_progress() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(progress_, std::nullopt);
  }

 private:
  Warn messenger(bool warns) {
    return [this, warns](const std::string& message) {
      const std::scoped_lock lock(mutex_);
      messages_.emplace_back(message, warns);
    };
  }

  std::mutex mutex_;
  std::vector<std::pair<std::string, bool>> messages_;
  std::optional<Progress> progress_;
};

}  // namespace eccentra::python
