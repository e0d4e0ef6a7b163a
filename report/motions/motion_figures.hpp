#pragma once

#include <vector>

#include "engine/motions/spectrum.hpp"
#include "records/record_set.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// A panel of acceleration against time for each record, with its peak in the title.
/// @throws InputError if there are too many for one figure.
Figure accelerogram_figure(const RecordSet& records);

/// Panels of Sd, PSv, PSa and Sa against period.
/// @throws InputError if no period is greater than 0.
Figure spectrum_figure(const std::vector<ResponseSpectrum>& spectra);

}  // namespace eccentra
