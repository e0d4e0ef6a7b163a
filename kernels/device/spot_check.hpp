#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <utility>

#include "kernels/backend.hpp"

namespace eccentra {

/// A back end that is not taken on trust: a spread of every call's analyses is computed again on the CPU
/// before any of its results are handed on.
class SpotChecked final : public Backend {
 public:
  explicit SpotChecked(std::unique_ptr<Backend> backend) : backend_(std::move(backend)) {}

  std::string description() const override { return backend_->description(); }
  std::size_t appetite() const override { return backend_->appetite(); }
  std::size_t queues() const override { return backend_->queues(); }

  /// @throws RunError on a mismatch.
  void solve(std::span<Task> tasks) override;
  void integrate(std::span<InelasticTask> tasks) override;
  void advance(std::span<InelasticTask> tasks) override;

 private:
  void check(const Task& task, const std::vector<std::size_t>& places) const;
  void check(const InelasticTask& task, const std::vector<std::size_t>& places) const;

  template <class AnyTask>
  void check_some(std::span<AnyTask> tasks);

  std::unique_ptr<Backend> backend_;
  std::atomic<std::size_t> calls_ = 0;
};

}  // namespace eccentra
