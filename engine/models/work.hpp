#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "kernels/elastic/modal_batch.hpp"
#include "kernels/inelastic/system.hpp"
#include "kernels/settings.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// Yielding systems of one shape.
struct YieldingPart {
  /// Their strengths depend on the record.
  std::function<InelasticBatch(const Components&, const SolverSettings&)> systems;
  /// Puts their responses among the values.
  std::function<void(std::span<const InelasticResponse>, std::span<double> values)> add_responses;
};

/// What the kernels must solve for a run of grid points. It serves many records, so its functions may be
/// called many times, and from several threads at once.
struct Work {
  std::vector<ModalBatch> batches;  ///< Their shapes may differ.
  /// Turns each batch's peaks into the values to store, as [variable][point].
  std::function<std::vector<double>(std::span<const std::vector<double>> peaks)> values;
  std::vector<YieldingPart> yielding;
};

/// Lets the first component drive the first half of a batch's modes, and a second the rest.
void share_modes(ModalBatch& batch, std::size_t components);

/// The usual Work::values: some outputs of a single batch, as they are.
struct KeptOutputs {
  std::vector<std::size_t> kept;
  std::size_t width = 0;  ///< The batch's outputs.

  std::vector<double> operator()(std::span<const std::vector<double>> peaks) const;

  /// The same into the caller's memory.
  void copy(std::span<const double> peaks, std::span<double> values) const;
};

}  // namespace eccentra
