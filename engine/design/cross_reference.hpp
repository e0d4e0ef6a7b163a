#pragma once

// The symmetric building's ductility along x, against which cross elements are judged. Results hold it only
// on request, so it is usually found again from the records.

#include <memory>

#include "engine/results/analysis.hpp"
#include "engine/results/selection.hpp"

namespace eccentra {

/// The results with that ductility and its status added, for the selected systems and records.
/// `results` must outlive them.
/// @param selection  Of a yielding campaign whose floors move both ways.
/// @throws InputError if the records cannot be read again.
std::unique_ptr<Results> with_cross_reference(const Results& results, const Selection& selection,
                                              const LoadRecord& load_record);

}  // namespace eccentra
