#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/modal_batch.hpp"
#include "kernels/settings.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// The response of one system to one record or pair. Its times are evenly spaced, with about twenty or more
/// in the shortest period, and in addition include the instant of each output's peak. They run to the end of
/// the record, or past it if a peak comes later.
struct TimeHistory {
  std::vector<double> time;                  ///< [s]
  std::vector<std::vector<double>> ground;   ///< Acceleration [m/s^2], as [component][time].
  std::vector<std::vector<double>> outputs;  ///< [output][time]
  std::vector<std::size_t> peak_at;          ///< For each output, the position of its peak in `time`.

  /// Each output's largest magnitude.
  std::vector<double> peaks() const;
};

/// Under the textbook Newmark scheme this is that scheme's response. Under any other settings it is the exact
/// one, which every method meets within the tolerance.
/// @param system  A batch of one.
/// @throws InputError if a mode cannot be solved on this record.
TimeHistory time_history(const ModalBatch& system, const Components& components,
                         const SolverSettings& settings);

}  // namespace eccentra
