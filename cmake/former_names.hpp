#pragma once

// Names of earlier releases that the libraries no longer have. Only forwarding headers include this file.

#include "engine/released/backend_adapters.hpp"
#include "engine/released/model.hpp"
#include "engine/results/results.hpp"
#include "kernels/cpu_processor.hpp"

namespace eccentra {

inline bool is_inelastic(const ResultsHeader& header) { return header.model == "inelastic-plan"; }

struct YieldingHistory {
  YieldingLayout layout;
  std::vector<Quantity> outputs;
  TimeHistory history;
};

inline YieldingHistory yielding_history(const Model& model, const Grid& grid, std::size_t index,
                                        const Components& components, const SolverSettings& settings) {
  NamedHistory found = model.history(grid, index, components, settings);
  return {found.yielding.value(), std::move(found.outputs), std::move(found.history)};
}

struct CpuBackend final : ProcessorAsBackend {
  CpuBackend() : ProcessorAsBackend(std::make_shared<CpuProcessor>()) {}
};

}  // namespace eccentra
