#include "kernels/rounds.hpp"

namespace eccentra {

void Rounds::begin_round(TaskList& list) {
  for (AnyTask& task : next_tasks()) {
    list.add(std::move(task), this);
    ++awaited_;
  }
}

TaskList TaskList::following() && {
  TaskList next;
  for (std::size_t t = 0; t < tasks.size(); ++t) {
    if (is_finished(tasks[t])) {
      owners[t]->collect(std::move(tasks[t]));
      if (--owners[t]->awaited_ == 0) owners[t]->begin_round(next);
    } else {
      next.add(std::move(tasks[t]), owners[t]);
    }
  }
  return next;
}

void TaskList::finish(const std::function<void(std::span<AnyTask>)>& compute) && {
  for (; !tasks.empty(); *this = std::move(*this).following()) compute(tasks);
}

void TaskList::finish(Processor& processor) && {
  std::move(*this).finish([&](std::span<AnyTask> round) { processor.compute(round, Until::finished); });
}

}  // namespace eccentra
