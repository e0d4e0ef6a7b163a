#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <variant>

#include "kernels/elastic/elastic_task.hpp"
#include "kernels/inelastic/yielding_task.hpp"

namespace eccentra {

using AnyTask = std::variant<ElasticTask, YieldingTask>;

inline std::size_t analyses_in(const AnyTask& task) {
  return std::visit([](const auto& own) { return own.members.size(); }, task);
}

inline bool is_wide(const AnyTask& task) {
  const auto* elastic = std::get_if<ElasticTask>(&task);
  return elastic != nullptr ? elastic->effort.wide : std::get<YieldingTask>(task).stepping.wide;
}

/// Of a task that a processor has had.
inline bool is_finished(const AnyTask& task) {
  const auto* yielding = std::get_if<YieldingTask>(&task);
  return yielding == nullptr || !yielding->progress;
}

/// When a processor returns its tasks.
enum class Until {
  finished,
  /// Once too few systems are left to keep it busy, and at least one task is finished. The caller brings the
  /// others back among the next call's.
  underused,
};

/// Hardware that computes tasks. For an elastic one it answers for the search in time (see accuracy.hpp), and
/// PeakTries for the rest of the tolerance.
class Processor {
 public:
  virtual ~Processor() = default;

  /// Each part's id and name, such as "cpu (AVX3)". earlier_work() reads it back.
  virtual std::string description() const = 0;

  /// How many elastic systems of a few modes a call needs to keep the hardware busy.
  virtual std::size_t full_load() const { return 1; }

  /// How many calls the hardware can work on at once, while their threads wait. It is 0 if the calling thread
  /// does the computing.
  virtual std::size_t queues() const { return 0; }

  /// Fills in tasks, which share one SolverSettings and one shape of system, but for the height of towers.
  /// Safe to call from several threads. A task's results do not depend on the other tasks.
  /// @throws RunError if the hardware fails.
  virtual void compute(std::span<AnyTask> tasks, Until until) = 0;

  /// The same for one task.
  template <class OneTask>
  OneTask finished(OneTask task) {
    AnyTask any = std::move(task);
    compute({&any, 1}, Until::finished);
    return std::get<OneTask>(std::move(any));
  }
};

}  // namespace eccentra
