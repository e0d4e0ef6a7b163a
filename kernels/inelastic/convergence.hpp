#pragma once

// The choice of each analysis's step: it is halved until the peaks stop changing.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "kernels/inelastic/collapse_search.hpp"
#include "kernels/inelastic/passes.hpp"

namespace eccentra {

struct InelasticJob {
  std::vector<InelasticResponse> responses;  ///< For each system.
  std::vector<Stepping> steppings;           ///< The pass that gave each, unless it is a search.
};

/// Each round is a pass. It lets go of each system that has settled.
class YieldingPasses final : public YieldingRounds {
 public:
  /// The motion must outlive it.
  YieldingPasses(InelasticBatch batch, const Motion& motion);

  std::size_t bytes() const override;

 private:
  /// How far a system has come.
  struct Course {
    std::uint32_t place = 0;    ///< In the whole batch.
    bool checked = false;       ///< Its response is the yardstick for the fixed step, which comes next.
    bool stiff_yields = false;  ///< As stepping_of_pass() takes it.
    int pass = 0;               ///< The one that it is in.
    Forecast forecast;          ///< For that pass.
  };

  std::vector<AnyTask> next_tasks() override;
  void collect(AnyTask solved) override;
  void drop_settled();

  /// Keeps the response, and returns whether it needs no further pass.
  bool settle(Course& course, const InelasticSystem& system, InelasticResponse finer, double calm_from);

  const Motion& motion_;
  InelasticBatch open_;                   ///< The systems of the present pass.
  std::vector<Course> courses_;           ///< Of each of those.
  std::vector<std::uint32_t> unsettled_;  ///< Indices into `open_`.
};

/// The passes of a batch, or its search if it asks for collapse.
std::unique_ptr<YieldingRounds> yielding_rounds(InelasticBatch batch, const Motion& motion);

/// Finds a batch's responses: to its motion's tolerance, or at the step that its substeps fix. A system's
/// response does not depend on any other system.
/// @throws InputError if an analysis needs too many steps.
InelasticJob compute_responses(Processor& processor, const InelasticBatch& batch, const Motion& motion);

/// The largest relative difference in a peak or a ductility, each in the measure of contract_error(). It is 0
/// if both analyses collapsed, and infinite if their outcomes differ.
/// @param shape  If it is tall, each storey's drifts, displacements, ductilities and forces are measured on
/// their own.
/// @param modal  Of the system, if it may have frames.
/// @param stiff_storeys  Their differences count over `stiff_leeway`.
double response_error(const InelasticResponse& found, const InelasticResponse& truth,
                      const InelasticShape& shape = {}, const YieldingModes* modal = nullptr,
                      std::span<const std::size_t> stiff_storeys = {});

}  // namespace eccentra
