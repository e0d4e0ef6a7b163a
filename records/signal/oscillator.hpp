#pragma once

#include <vector>

#include "records/record.hpp"

namespace eccentra {

/// When an oscillator's response is looked at.
enum class PeakRule {
  continuous,  ///< At all times, free vibration included.
  agency,      ///< Each step is cut into ceil(10 dt / T) parts, and nothing counts after the last sample.
};

struct OscillatorPeaks {
  double displacement = 0;           ///< Relative to the ground [m].
  double absolute_acceleration = 0;  ///< [m/s^2]
};

/// Checks that hold wherever a damping ratio or a period is given.
/// @throws InputError with the cause and the cure.
void validate_damping(double damping);
void validate_period(double period);

/// @throws InputError if the period is under a thousandth of the step, or over 10^8 steps.
void validate_period(double period, double dt);

/// The peaks of a linear oscillator that starts from rest, under acceleration that is straight between
/// samples. Continuous peaks are within 1e-6 of the true ones.
/// @throws InputError as validate_period() does.
OscillatorPeaks oscillator_peaks(const Record& record, double period, double damping, PeakRule rule);

/// Only its continuous peak of absolute acceleration [m/s^2].
double peak_absolute_acceleration(const Record& record, double period, double damping);

/// The displacements [m] of that oscillator at the times of PeakRule::agency.
std::vector<double> agency_displacements(const Record& record, double period, double damping);

}  // namespace eccentra
