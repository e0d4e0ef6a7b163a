#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "engine/results/selection.hpp"

namespace eccentra {

/// Numbers drawn from results and sorted into cells. Means, percentiles and the bootstrap work on any such
/// set.
class SampleSet {
 public:
  virtual ~SampleSet() = default;

  virtual const Results& results() const = 0;
  virtual const Selection& selection() const = 0;
  virtual std::size_t cells() const = 0;

  /// The number of samples in each cell, lost ones included.
  virtual std::size_t size() const = 0;

  /// Receives a record's position in the header, and one sample of each of some consecutive cells. A sample
  /// is NaN if it is lost, because its analysis ended without an answer.
  using VisitCells =
      std::function<void(std::size_t record, std::size_t first_cell, std::span<const double> values)>;

  /// Visits every sample of cells [first, first + count), record by record.
  virtual void visit(std::size_t first, std::size_t count, const VisitCells& visitor) const = 0;
};

}  // namespace eccentra
