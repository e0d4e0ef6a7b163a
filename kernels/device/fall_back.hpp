#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "kernels/backend.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Spot-checked devices, with the CPU in reserve. If they fail, the CPU takes the call that met the failure
/// and all later ones. A failed spot check still ends the run, since it puts earlier results in doubt.
class FallingBack final : public Backend {
 public:
  /// @param warn  Called at most once, on the thread that meets the failure.
  FallingBack(std::unique_ptr<Backend> devices, Warn warn);

  /// After a failure it names both: "cuda:0 (A100), then cpu (AVX3)".
  std::string description() const override;
  std::size_t appetite() const override;
  std::size_t queues() const override;

  void solve(std::span<Task> tasks) override;
  void integrate(std::span<InelasticTask> tasks) override;
  void advance(std::span<InelasticTask> tasks) override;

 private:
  /// @return Whether the devices did the work.
  template <class AnyTask>
  bool try_devices(void (Backend::*call)(std::span<AnyTask>), std::span<AnyTask> tasks);

  std::unique_ptr<Backend> devices_;
  Warn warn_;
  std::atomic<bool> failed_ = false;
};

}  // namespace eccentra
