#pragma once

// Every job, elastic or yielding, goes by rounds: it gives out tasks, and their results decide its next.

#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "kernels/processor.hpp"

namespace eccentra {

class Rounds;

/// Tasks, each with the job that is to collect it.
struct TaskList {
  std::vector<AnyTask> tasks;
  std::vector<Rounds*> owners;

  void add(AnyTask task, Rounds* owner) {
    tasks.push_back(std::move(task));
    owners.push_back(owner);
  }

  /// Gives the finished tasks to their jobs, and returns the others with those that can now follow.
  TaskList following() &&;

  /// Has `compute` take all the tasks together, round after round, until every job is done.
  void finish(const std::function<void(std::span<AnyTask>)>& compute) &&;
  void finish(Processor& processor) &&;
};

/// A job on its way through a processor. It must not move while it awaits a task.
class Rounds {
 public:
  virtual ~Rounds() = default;

  /// Adds the tasks of its next round; none if it is done.
  void begin_round(TaskList& list);
  bool awaits_tasks() const { return awaited_ > 0; }

  /// Roughly what it holds, with its tasks and a processor's copy of their systems.
  virtual std::size_t bytes() const = 0;

 private:
  friend TaskList;

  virtual std::vector<AnyTask> next_tasks() = 0;
  virtual void collect(AnyTask task) = 0;

  std::size_t awaited_ = 0;
};

}  // namespace eccentra
