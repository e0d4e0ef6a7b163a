#pragma once

// The choice of each analysis's step: it is halved until the peaks stop changing.

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/inelastic/collapse_search.hpp"
#include "kernels/inelastic/passes.hpp"

namespace eccentra {

/// A batch of yielding systems under one motion.
struct InelasticJob {
  const InelasticBatch* batch = nullptr;
  const Motion* motion = nullptr;
  std::vector<InelasticResponse> responses;  ///< The result, for each system.
  std::vector<Stepping> steppings;           ///< The pass that gave each, unless it is a search.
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
  /// How far a system has come.
  struct Course {
    std::uint32_t place = 0;  ///< In the whole batch.
    bool checked = false;     ///< Its response is the yardstick for the fixed step, which comes next.
  };

  void drop_settled();

  /// Keeps the response, and returns whether it needs no further pass.
  bool settle(Course& course, InelasticResponse finer);

  const Motion& motion_;
  InelasticBatch open_;                   ///< The systems of the present pass.
  std::vector<Course> courses_;           ///< Of each of those.
  std::vector<std::uint32_t> unsettled_;  ///< Indices into `open_`.
  std::size_t uncollected_ = 0;           ///< Systems in tasks that have not come back.
  int pass_ = -1;
  std::vector<InelasticResponse> responses_;
  std::vector<Stepping> steppings_;
};

/// The passes of a batch, or its search if it asks for collapse.
class YieldingRounds {
 public:
  YieldingRounds(InelasticBatch batch, const Motion& motion);

  std::vector<InelasticTask> next_tasks();
  void collect(InelasticTask task);
  std::vector<InelasticResponse>& responses();
  std::vector<Stepping> steppings();
  std::size_t bytes() const;

 private:
  std::variant<YieldingPasses, CollapseSearch> work_;
};

/// Finds every job's responses: to its motion's tolerance, or at the step that its substeps fix. A
/// system's response does not depend on any other system. The jobs share one shape and one SolverSettings.
/// @throws InputError if an analysis needs too many steps.
void compute_responses(Backend& backend, std::span<InelasticJob> jobs);

/// The same for one batch.
InelasticJob compute_responses(Backend& backend, const InelasticBatch& batch, const Motion& motion);

/// The largest relative difference in a peak or a ductility, each in the measure of contract_error(). It is 0
/// if both analyses collapsed, and infinite if their outcomes differ.
/// @param shape  If it is tall, each storey's drifts, displacements and ductilities are measured on their
/// own.
double response_error(const InelasticResponse& found, const InelasticResponse& truth,
                      const InelasticShape& shape = {});

/// How far some members of a solved task are from the CPU's double precision at the same step, in the measure
/// of response_error(). A response can jump with the last digit of a strength, as on the brink of collapse. A
/// member for which the CPU shows that has no fair yardstick, and gets 0.
std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places);

}  // namespace eccentra
