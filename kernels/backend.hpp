#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "kernels/elastic/modal_batch.hpp"
#include "kernels/ground/motion.hpp"

namespace eccentra {

struct InelasticTask;

/// How much care a system gets. One that misses the tolerance is tried again with more.
struct Effort {
  Sampling sampling;  ///< Which of the motion's grounds to use.
  bool wide = false;  ///< Double precision, not single.
  /// The ground is taken as still after this many steps. It cuts short the ringing of a band-limited motion
  /// for systems whose free vibration stops counting sooner.
  std::size_t step_limit = SIZE_MAX;

  auto operator<=>(const Effort&) const = default;
};

/// Where a back end may keep what it has worked out about some systems, for when they return under another
/// motion. Any thread may use it.
struct Keepsake {
  std::mutex mutex;
  std::shared_ptr<void> content;  ///< Only one back end ever sees it.
  std::shared_ptr<void> banks;    ///< The CPU's, which may stand in for that back end.
};

/// Some systems of a batch under one motion, with one effort.
struct Task {
  const ModalBatch* systems = nullptr;
  const Motion* motion = nullptr;
  Effort effort;
  std::vector<std::uint32_t> members;  ///< Indices into `systems`.

  // Sized by the caller and filled by the back end, in the ground's units.
  std::vector<double> peaks;  ///< [member][output]; NaN if the response is not finite
  std::vector<double>
      amplitudes;  ///< [member][mode]: the largest sqrt(q^2 + p^2), which scales the round-off
  /// The most by which rounding the step operators moves a frequency, in units of the precision.
  double frequency_round_off = 4;

  /// If set, every task with this keepsake has the same systems and members, and it lives as long as they do.
  Keepsake* keepsake = nullptr;
  bool direct = false;  ///< Every mode is to be stepped itself, whatever the settings say of a bank.
};

/// Hardware that finds peaks. It answers for the search in time (see accuracy.hpp); compute_peaks() answers
/// for the rest of the tolerance.
class Backend {
 public:
  virtual ~Backend() = default;

  /// The kind and the hardware, such as "cpu (AVX3)".
  virtual std::string description() const = 0;

  /// How many systems a call to solve() needs to keep the hardware busy.
  virtual std::size_t appetite() const { return 1; }

  /// Fills in every task; they share one shape of system and one SolverSettings. Safe to call from several
  /// threads. A task's results do not depend on the other tasks.
  /// @throws RunError if the hardware fails.
  virtual void solve(std::span<Task> tasks) = 0;

  /// Solves yielding systems, each at its task's step.
  virtual void integrate(std::span<InelasticTask> tasks) = 0;

  /// The same, but it may return once too few systems are left to keep the hardware busy. It finishes at
  /// least one task. The others have a `progress`, and the caller brings them back among the next call's.
  virtual void advance(std::span<InelasticTask> tasks) { integrate(tasks); }

  /// How many calls the hardware can work on at once, while their threads wait. It is 0 if the calling thread
  /// does the computing.
  virtual std::size_t queues() const { return 0; }
};

}  // namespace eccentra
