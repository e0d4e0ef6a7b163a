#pragma once

#include <string>
#include <vector>

#include "engine/motions/pairs.hpp"
#include "records/record.hpp"
#include "records/signal/oscillator.hpp"

namespace eccentra {

/// The oscillators of a response spectrum.
struct Oscillators {
  std::vector<double> periods;  ///< [s]; 0 is the rigid one, which moves with the ground.
  double damping = 0.05;        ///< Fraction of critical.
  PeakRule rule = PeakRule::continuous;
};

/// Peaks of linear oscillators; each array has one value for each period.
struct ResponseSpectrum {
  std::string record;
  std::string component;  ///< The record's direction, or "RotD50" or "RotD100".
  std::string processing;
  Oscillators oscillators;
  std::vector<double> sd;   ///< Relative displacement [m].
  std::vector<double> psv;  ///< omega sd [m/s].
  std::vector<double> psa;  ///< omega^2 sd [m/s^2].
  std::vector<double> sa;   ///< Absolute acceleration [m/s^2]; empty for RotD.
};

/// 100 periods from 0.01 to 10 s, evenly spaced in their logarithm but for rounding to three digits.
std::vector<double> usual_periods();

/// @throws InputError, without a place, if a period or the damping is impossible.
void validate(const Oscillators& oscillators);

/// @throws InputError if a period does not suit the record's step.
ResponseSpectrum response_spectrum(const Record& record, const Oscillators& oscillators);

/// Only its pseudo-accelerations at 5% damping [m/s^2], to a tolerance, on the calling thread.
std::vector<double> pseudo_accelerations(const Record& record, const std::vector<double>& periods,
                                         double tolerance);

/// The largest of those over some evenly spaced horizontal directions.
std::vector<double> largest_pseudo_accelerations(const HorizontalPair& pair,
                                                 const std::vector<double>& periods, std::size_t directions,
                                                 double tolerance);

/// RotD50 and RotD100: the median and the largest peak over the horizontal directions, a degree apart.
std::vector<ResponseSpectrum> rotated_spectra(const HorizontalPair& pair, const Oscillators& oscillators);

/// Each record's spectrum for each family in turn; then, with `rotd`, those of each pair of horizontals.
std::vector<ResponseSpectrum> response_spectra(const RecordSet& records,
                                               const std::vector<Oscillators>& families, bool rotd,
                                               const Warn& warn);

}  // namespace eccentra
