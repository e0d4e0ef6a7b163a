#pragma once

// The choice of each analysis's step: it is halved until the peaks stop changing.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// Yielding systems get double precision at tolerances finer than this.
inline constexpr double finest_inelastic_single_tolerance = 1e-3;

/// A batch of yielding systems under one motion, whose settings name Newmark's method.
struct InelasticJob {
  const InelasticBatch* batch = nullptr;
  const Motion* motion = nullptr;
  std::vector<InelasticResponse> responses;  ///< The result, for each system.
  std::vector<Stepping> steppings;           ///< The pass that gave each.
};

/// A job on its way through a back end, a pass at a time. It lets go of each system that has settled.
class YieldingPasses {
 public:
  /// The motion must outlive it.
  YieldingPasses(InelasticBatch batch, const Motion& motion);

  /// The next pass; nothing once the job is done. Every task must come back to collect() first, and this
  /// object must not move meanwhile.
  /// @throws InputError if an analysis needs too many steps.
  std::vector<InelasticTask> next_tasks();

  void collect(InelasticTask task);

  std::vector<InelasticResponse>& responses() { return responses_; }
  std::vector<Stepping>& steppings() { return steppings_; }

  /// Roughly what it holds, with its tasks and a back end's copy of their systems.
  std::size_t bytes() const;

 private:
  void drop_settled();

  const Motion& motion_;
  InelasticBatch open_;                   ///< The systems of the present pass.
  std::vector<std::uint32_t> places_;     ///< Of each of those in the whole batch.
  std::vector<std::uint32_t> unsettled_;  ///< Indices into `open_`.
  std::size_t uncollected_ = 0;           ///< Systems in tasks that have not come back.
  int pass_ = -1;
  std::vector<InelasticResponse> responses_;
  std::vector<Stepping> steppings_;
};

/// Finds every job's responses: to its motion's tolerance, or in one pass if that fixes the substeps. A
/// system's response does not depend on any other system. The jobs share one shape and one SolverSettings.
/// @throws InputError if an analysis needs too many steps.
void compute_responses(Backend& backend, std::span<InelasticJob> jobs);

/// The same for one batch.
InelasticJob compute_responses(Backend& backend, const InelasticBatch& batch, const Motion& motion);

/// The largest relative difference in a peak or a ductility, each in the measure of contract_error(). It is 0
/// if both analyses collapsed, and infinite if their outcomes differ.
double response_error(const InelasticResponse& found, const InelasticResponse& truth);

/// How far some members of a solved task are from the CPU's double precision at the same step, in the measure
/// of response_error(). A response can jump with the last digit of a strength, as on the brink of collapse. A
/// member for which the CPU shows that has no fair yardstick, and gets 0.
std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places);

}  // namespace eccentra
