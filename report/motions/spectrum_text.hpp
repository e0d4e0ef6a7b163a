#pragma once

#include <string>
#include <vector>

#include "engine/motions/spectrum.hpp"

namespace eccentra {

/// A row for each spectrum and period; the titles name the quantities and their units.
std::string spectra_csv(const std::vector<ResponseSpectrum>& spectra);

/// An array with an object for each spectrum, in SI units.
std::string spectra_json(const std::vector<ResponseSpectrum>& spectra);

}  // namespace eccentra
