#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <utility>

#include "kernels/cpu_processor.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Devices that are not taken on trust. Every call has a spot check before its results are handed on, and a
/// mismatch ends the run, since it puts earlier results in doubt.
class GuardedDevices final : public Processor {
 public:
  /// @param on_fall_back  If set, the CPU takes the call in which the devices fail, and all later ones. It is
  /// called once, on the thread that meets the failure.
  explicit GuardedDevices(std::unique_ptr<Processor> devices, Warn on_fall_back = {})
      : devices_(std::move(devices)), on_fall_back_(std::move(on_fall_back)) {}

  std::string description() const override {
    return devices_->description() + (failed_ ? ", then " + cpu_.description() : "");
  }
  std::size_t full_load() const override { return failed_ ? cpu_.full_load() : devices_->full_load(); }
  std::size_t queues() const override { return failed_ ? cpu_.queues() : devices_->queues(); }
  void compute(std::span<AnyTask> tasks, Until until) override;

 private:
  std::unique_ptr<Processor> devices_;
  CpuProcessor cpu_;
  Warn on_fall_back_;
  std::atomic<bool> failed_ = false;
  std::atomic<std::size_t> calls_ = 0;
};

}  // namespace eccentra
