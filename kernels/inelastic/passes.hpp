#pragma once

// The ladder of ever finer steps that an analysis is taken down.

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "kernels/rounds.hpp"

namespace eccentra {

/// The job of a batch of yielding systems.
class YieldingRounds : public Rounds {
 public:
  std::vector<InelasticResponse>& responses() { return responses_; }
  /// The pass that gave each response; empty after a search.
  std::vector<Stepping>& steppings() { return steppings_; }

 protected:
  std::vector<InelasticResponse> responses_;
  std::vector<Stepping> steppings_;
};

/// Yielding systems get double precision at tolerances finer than this.
inline constexpr double finest_inelastic_single_tolerance = 1e-3;

/// Each pass, from 0, has half the step of the one before. Where the settings fix Newmark's step, these
/// passes take exact ones. It is absent if it would take too many steps.
/// @param stiff_yields  Whether the step must follow even the stiff parts of a tower.
std::optional<Stepping> stepping_of_pass(const InelasticShape& shape, const InelasticSystem& system,
                                         const Motion& motion, int pass, bool stiff_yields = false);

/// Whether that pass takes double precision.
bool is_wide_pass(const InelasticShape& shape, const SolverSettings& settings, int pass);

/// The one pass of settings that have `substeps`; absent likewise.
std::optional<Stepping> fixed_stepping(const InelasticShape& shape, const InelasticSystem& system,
                                       const Motion& motion);

/// The same for a search for collapse, whose first pass only scouts and whose answer needs fewer digits.
std::optional<Stepping> stepping_of_search(const InelasticShape& shape, const InelasticSystem& system,
                                           const Motion& motion, int pass, bool stiff_yields = false);

/// @throws InputError, saying that a system needs too many steps.
[[noreturn]] void refuse_steps(const Motion& motion);

/// A task for each stepping, with these members of the batch. Their order is kept, since neighbours on a grid
/// tend to yield at the same times, and a vector is quick only while none of its lanes does.
std::vector<AnyTask> make_tasks(const InelasticBatch& batch, const Motion& motion,
                                std::map<Stepping, std::vector<std::uint32_t>>&& members);

}  // namespace eccentra
