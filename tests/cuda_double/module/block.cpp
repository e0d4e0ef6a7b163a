#include "tests/cuda_double/module/block.hpp"

#include <ucontext.h>

#include <csetjmp>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "tests/cuda_double/module/pages.hpp"
#include "tests/cuda_double/module/rules.hpp"
#include "tests/cuda_double/module/shared_memory.hpp"

namespace eccentra::cuda_double {
namespace {

constexpr std::size_t stack_bytes = std::size_t{1} << 20;  // CUDA allows a thread half of this
constexpr int finished = 0;                                // in place of a barrier's line

/// One thread of a block. It starts by setcontext(), and then switches by _longjmp(), which makes no system
/// call.
class Fibre {
 public:
  /// Runs the thread until its next barrier, and returns that barrier's line, or `finished`.
  int resume(const std::function<void()>& kernel) {
    kernel_ = &kernel;
    running = this;
    if (_setjmp(caller_) != 0) return line_;
    if (std::exchange(started_, true)) _longjmp(own_, 1);
    start();
    return finished;
  }

  void pause(int line) {
    line_ = line;
    if (_setjmp(own_) == 0) _longjmp(caller_, 1);
  }

  static inline thread_local Fibre* running = nullptr;

 private:
  void start() {
    ucontext_t context{};
    getcontext(&context);
    context.uc_stack = {.ss_sp = stack_.data(), .ss_size = stack_.size()};
    makecontext(&context, serve, 0);
    setcontext(&context);
  }

  [[noreturn]] static void serve() {
    for (Fibre* const self = running;; self->pause(finished)) (*self->kernel_)();
  }

  Pages stack_{stack_bytes};
  std::jmp_buf own_{};
  std::jmp_buf caller_{};
  const std::function<void()>* kernel_ = nullptr;
  int line_ = finished;
  bool started_ = false;
};

using Fibres = std::vector<std::unique_ptr<Fibre>>;

/// Fibres outlive the host's threads, since a stack is slow to make.
class FibrePool {
 public:
  Fibres take(unsigned count) {
    const std::scoped_lock lock(mutex_);
    while (idle_.size() < count) idle_.push_back(std::make_unique<Fibre>());
    Fibres taken(std::move_iterator(idle_.end() - count), std::move_iterator(idle_.end()));
    idle_.resize(idle_.size() - count);
    return taken;
  }

  void put_back(Fibres fibres) {
    const std::scoped_lock lock(mutex_);
    for (std::unique_ptr<Fibre>& fibre : fibres) idle_.push_back(std::move(fibre));
  }

 private:
  std::mutex mutex_;
  Fibres idle_;
};

/// Takes every thread to the next barrier, and returns its line.
int run_to_barrier(const Fibres& fibres, const std::function<void()>& kernel) {
  const auto threads = static_cast<unsigned>(fibres.size());
  int common = finished;
  for (unsigned turn = 0; turn < threads; ++turn) {
    thread_index.x = block_index.x % 2 == 0 ? turn : threads - 1 - turn;
    const int line = fibres[turn]->resume(kernel);
    require(turn == 0 || line == common, "all threads of a block must reach the same barrier");
    common = line;
  }
  return common;
}

}  // namespace

void run_grid(unsigned blocks, unsigned threads, std::size_t shared_bytes,
              const std::function<void()>& kernel) {
  static FibrePool pool;
  Fibres fibres = pool.take(threads);
  for (block_index.x = 0; block_index.x < blocks; ++block_index.x) {
    poison_shared_memory(shared_bytes);
    while (run_to_barrier(fibres, kernel) != finished) continue;
    check_shared_memory(shared_bytes);
  }
  pool.put_back(std::move(fibres));
}

void wait_at_barrier(int line) { Fibre::running->pause(line); }

}  // namespace eccentra::cuda_double
