#pragma once

#include <string>
#include <vector>

#include "engine/motions/spectrum.hpp"
#include "io/text/json.hpp"
#include "records/record_set.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// Each field, with null for what is not known.
Json metadata_json(const RecordMetadata& metadata);

/// "Kobe 1995, M 6.9, at Takatori, 1.5 km, Vs30 256 m/s", as far as that is known.
std::string metadata_text(const RecordMetadata& metadata);

/// What was read and its intensity measures, as an aligned table with a line for each record.
std::string summary_table(const RecordSet& records);

/// The same as a JSON array, in SI units.
std::string summary_json(const RecordSet& records);

/// A row for each spectrum and period; the titles name the quantities and their units.
std::string spectra_csv(const std::vector<ResponseSpectrum>& spectra);

/// An array with an object for each spectrum, in SI units.
std::string spectra_json(const std::vector<ResponseSpectrum>& spectra);

/// A panel of acceleration against time for each record, with its peak in the title.
/// @throws InputError if there are too many for one figure.
Figure accelerogram_figure(const RecordSet& records);

/// Panels of Sd, PSv, PSa and Sa against period.
/// @throws InputError if no period is greater than 0.
Figure spectrum_figure(const std::vector<ResponseSpectrum>& spectra);

}  // namespace eccentra
