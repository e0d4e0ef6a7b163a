#include "kernels/device/fall_back.hpp"

#include <fmt/format.h>

#include <utility>

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/spot_check.hpp"
#include "kernels/inelastic/task.hpp"

namespace eccentra {
namespace {

class DevicesLost : public RunError {
 public:
  using RunError::RunError;
};

/// Gives the devices' own failures a type, which tells them from those of the spot check around it.
class MarkingFailures final : public Backend {
 public:
  explicit MarkingFailures(std::unique_ptr<Backend> devices) : devices_(std::move(devices)) {}

  std::string description() const override { return devices_->description(); }
  std::size_t appetite() const override { return devices_->appetite(); }
  std::size_t queues() const override { return devices_->queues(); }

  void solve(std::span<Task> tasks) override { marked(&Backend::solve, tasks); }
  void integrate(std::span<InelasticTask> tasks) override { marked(&Backend::integrate, tasks); }
  void advance(std::span<InelasticTask> tasks) override { marked(&Backend::advance, tasks); }

 private:
  template <class AnyTask>
  void marked(void (Backend::*call)(std::span<AnyTask>), std::span<AnyTask> tasks) {
    try {
      (*devices_.*call)(tasks);
    } catch (const InputError&) {
      throw;
    } catch (const std::exception& error) {  // devices also take more of the host's memory and threads
      throw DevicesLost(cause_of(error));
    }
  }

  std::unique_ptr<Backend> devices_;
};

void integrate_afresh(std::span<InelasticTask> tasks) {
  for (InelasticTask& task : tasks) task.progress.reset();
  CpuBackend().integrate(tasks);
}

}  // namespace

FallingBack::FallingBack(std::unique_ptr<Backend> devices, Warn warn)
    : devices_(std::make_unique<SpotChecked>(std::make_unique<MarkingFailures>(std::move(devices)))),
      warn_(std::move(warn)) {}

std::string FallingBack::description() const {
  return devices_->description() + (failed_ ? ", then " + CpuBackend().description() : "");
}

std::size_t FallingBack::appetite() const { return failed_ ? CpuBackend().appetite() : devices_->appetite(); }

std::size_t FallingBack::queues() const { return failed_ ? CpuBackend().queues() : devices_->queues(); }

template <class AnyTask>
bool FallingBack::try_devices(void (Backend::*call)(std::span<AnyTask>), std::span<AnyTask> tasks) {
  if (failed_) return false;
  try {
    (*devices_.*call)(tasks);
    return true;
  } catch (const DevicesLost& error) {
    if (!failed_.exchange(true))
      warn_(fmt::format("the run goes on on the CPU, after this: {}", error.what()));
    return false;
  }
}

void FallingBack::solve(std::span<Task> tasks) {
  if (try_devices(&Backend::solve, tasks)) return;
  for (Task& task : tasks) task.frequency_round_off = Task{}.frequency_round_off;
  CpuBackend().solve(tasks);
}

void FallingBack::integrate(std::span<InelasticTask> tasks) {
  if (!try_devices(&Backend::integrate, tasks)) integrate_afresh(tasks);
}

void FallingBack::advance(std::span<InelasticTask> tasks) {
  if (!try_devices(&Backend::advance, tasks)) integrate_afresh(tasks);
}

}  // namespace eccentra
