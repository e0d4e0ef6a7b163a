#include "kernels/device/guarded_devices.hpp"

#include "kernels/device/spot_check.hpp"

namespace eccentra {

void GuardedDevices::compute(std::span<AnyTask> tasks, Until until) {
  if (failed_) return cpu_.compute(tasks, until);
  try {
    devices_->compute(tasks, until);
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {  // devices also take more of the host's memory and threads
    if (!on_fall_back_) throw;
    if (!failed_.exchange(true))
      on_fall_back_(std::string("the run goes on on the CPU, after this: ") + cause_of(error));
    return cpu_.compute(tasks, until);
  }
  spot_check(tasks, calls_++, devices_->description());
}

}  // namespace eccentra
