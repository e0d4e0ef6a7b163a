#pragma once

// The released interface to hardware. These types never change; the engine's own are in
// kernels/processor.hpp.

#include <span>
#include <string>

#include "kernels/elastic/elastic_task.hpp"
#include "kernels/inelastic/yielding_task.hpp"

namespace eccentra {

/// Where a back end may keep what it has worked out about some systems, for when they return under another
/// motion. Any thread may use it.
struct Keepsake {
  std::mutex mutex;
  std::shared_ptr<void> content;  ///< For a back end of your own.
  std::shared_ptr<void> banks;    ///< For those of choose_backend().
};

/// Some systems of a batch under one motion, with one effort. ElasticTask describes the members.
struct Task {
  const ModalBatch* systems = nullptr;
  const Motion* motion = nullptr;
  Effort effort;
  std::vector<std::uint32_t> members;
  std::vector<double> peaks;
  std::vector<double> amplitudes;
  double frequency_round_off = 4;
  /// If set, every task with this keepsake has the same systems and members, and it lives as long as they do.
  Keepsake* keepsake = nullptr;
  bool direct = false;
};

/// Some yielding systems of a batch under one motion, at one step. YieldingTask describes the members.
struct InelasticTask {
  const InelasticBatch* batch = nullptr;
  const Motion* motion = nullptr;
  Stepping stepping;
  std::vector<std::uint32_t> members;
  std::vector<InelasticResponse> responses;
  std::shared_ptr<void> progress;

  bool is_exact() const { return stepping.exact || motion->settings().method != Method::newmark; }
  const InelasticSystem& system(std::size_t member) const { return batch->systems[members[member]]; }
};

/// Hardware that fills in tasks. Those of a call share one shape of system and one SolverSettings, and no
/// task's results may depend on another. Several threads may call at once. A failure throws RunError.
class Backend {
 public:
  virtual ~Backend() = default;

  /// The kind and the hardware, such as "cpu (AVX3)".
  virtual std::string description() const = 0;
  /// How many systems a call to solve() needs to keep the hardware busy.
  virtual std::size_t appetite() const { return 1; }
  virtual void solve(std::span<Task> tasks) = 0;
  virtual void integrate(std::span<InelasticTask> tasks) = 0;
  /// As integrate(), but it need finish only one task. The others have a `progress`, and come back later.
  virtual void advance(std::span<InelasticTask> tasks) { integrate(tasks); }
  /// How many calls the hardware can work on at once; 0 if the calling thread does the computing.
  virtual std::size_t queues() const { return 0; }
};

/// What a process computes with.
struct Hardware {
  Backend* backend = nullptr;
  std::size_t threads = 1;
};

}  // namespace eccentra
