#pragma once

#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

namespace eccentra {

/// Gives `compute` the next tasks of all the owners together, and hands each back, until none has any left.
template <class Owner, class Compute>
void work_in_rounds(std::deque<Owner>& all, const Compute& compute) {
  for (;;) {
    decltype(all.front().next_tasks()) tasks;
    std::vector<Owner*> owners;
    for (Owner& one : all) {
      for (auto& task : one.next_tasks()) tasks.push_back(std::move(task));
      owners.resize(tasks.size(), &one);
    }
    if (tasks.empty()) return;
    compute(tasks);
    for (std::size_t t = 0; t < tasks.size(); ++t) owners[t]->collect(std::move(tasks[t]));
  }
}

}  // namespace eccentra
