#pragma once

#include "engine/released/backend.hpp"
#include "kernels/processor.hpp"

namespace eccentra {

class ProcessorAsBackend : public Backend {
 public:
  explicit ProcessorAsBackend(std::shared_ptr<Processor> own) : processor(std::move(own)) {}

  std::string description() const final { return processor->description(); }
  std::size_t appetite() const final { return processor->full_load(); }
  std::size_t queues() const final { return processor->queues(); }
  void solve(std::span<Task> tasks) final;
  void integrate(std::span<InelasticTask> tasks) final { compute(tasks, Until::finished); }
  void advance(std::span<InelasticTask> tasks) final { compute(tasks, Until::underused); }

  const std::shared_ptr<Processor> processor;

 private:
  void compute(std::span<InelasticTask> tasks, Until until) const;
};

/// The back end must outlive it. One of choose_backend() gives up its own, so that no task is converted.
std::shared_ptr<Processor> processor_of(Backend& backend);

}  // namespace eccentra
