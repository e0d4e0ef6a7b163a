#pragma once

// A building under recorded motions, by the sum of all its modes.

#include <cstddef>
#include <vector>

#include "engine/buildings/modal_response.hpp"
#include "engine/buildings/record_rounds.hpp"
#include "kernels/settings.hpp"
#include "records/record_set.hpp"

namespace eccentra {

struct Shaking {
  /// Of the first component, in degrees anticlockwise from x. A second lies 90 degrees clockwise from it.
  double angle = 90;
  double damping = 0.05;  ///< Of every mode.
};

/// @throws InputError if a mode is too stiff or too soft for a record's step.
void validate_modes(const std::vector<NaturalMode>& modes, double damping, const RecordSet& records,
                    const SolverSettings& settings);

struct SuitePeaks {
  std::vector<std::vector<StoreyResponse>> records;  ///< [record][storey]
  std::vector<StoreyResponse> mean;
  std::vector<StoreyResponse> largest;
};

/// The peak of every quantity in continuous time, under each record or pair.
/// @throws InputError as validate_modes() does.
SuitePeaks suite_peaks(const Building& building, const ModalResponse& response, const RecordSet& records,
                       const Shaking& shaking, const RecordHardware& hardware);

/// One storey's quantities at each sample of one record or pair.
std::vector<StoreyResponse> storey_series(const ModalResponse& response, std::size_t storey,
                                          const RecordSet& records, std::size_t record,
                                          const Shaking& shaking);

}  // namespace eccentra
