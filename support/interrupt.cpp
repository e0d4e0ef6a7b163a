#include "support/interrupt.hpp"

#include <utility>

#include "support/errors.hpp"

namespace eccentra {
namespace {

thread_local const std::atomic<bool>* thread_stop = nullptr;

}  // namespace

Interruptible::Interruptible(const std::atomic<bool>& stop) : outer_(std::exchange(thread_stop, &stop)) {}

Interruptible::~Interruptible() { thread_stop = outer_; }

void check_interrupt() {
  if (thread_stop != nullptr && *thread_stop) throw RunError("stopped");
}

}  // namespace eccentra
