#include "kernels/device/usage.hpp"

namespace eccentra {

UsageMeter::Busy::Busy(UsageMeter& meter) : meter_(meter) {
  const std::scoped_lock lock(meter_.mutex_);
  if (meter_.busy_streams_++ == 0) meter_.busy_since_ = std::chrono::steady_clock::now();
}

UsageMeter::Busy::~Busy() {
  const std::scoped_lock lock(meter_.mutex_);
  if (--meter_.busy_streams_ > 0) return;
  meter_.usage_.busy_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - meter_.busy_since_).count();
}

void UsageMeter::count_launch(double system_steps, bool full) {
  const std::scoped_lock lock(mutex_);
  usage_.system_steps += system_steps;
  if (full) usage_.steps_in_full_launches += system_steps;
}

DeviceUsage UsageMeter::read() const {
  const std::scoped_lock lock(mutex_);
  return usage_;
}

}  // namespace eccentra
