#pragma once

#include <optional>

#include "records/record.hpp"

namespace eccentra {

/// The mean of 1/f [s] from 0.25 to 20 Hz, weighted by the squared Fourier amplitude (Rathje's T_m); nothing
/// if the record has no motion in that band.
std::optional<double> mean_period(const Record& record);

}  // namespace eccentra
