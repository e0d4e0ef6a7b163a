#pragma once

// Names of earlier releases that the libraries no longer have. Only forwarding headers include this file.

#include "engine/models/inelastic_plan.hpp"
#include "engine/released/backend_adapters.hpp"
#include "engine/results/results.hpp"
#include "kernels/cpu_processor.hpp"

namespace eccentra {

inline bool is_inelastic(const ResultsHeader& header) { return header.model == InelasticPlan::kind_name; }

struct YieldingHistory {
  YieldingLayout layout;
  std::vector<Quantity> outputs;
  TimeHistory history;
};

inline YieldingHistory yielding_history(const InelasticPlan& model, const Grid& grid, std::size_t index,
                                        const Components& components, const SolverSettings& settings) {
  NamedHistory found = model.history(grid, index, components, settings);
  return {found.yielding.value(), std::move(found.outputs), std::move(found.history)};
}

struct CpuBackend final : ProcessorAsBackend {
  CpuBackend() : ProcessorAsBackend(std::make_shared<CpuProcessor>()) {}
};

}  // namespace eccentra
