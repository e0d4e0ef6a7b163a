#pragma once

// The spectra to which codes have records scaled, and their rules for a suite.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/motions/interval.hpp"

namespace eccentra {

/// An elastic spectrum at 5% damping.
struct TargetSpectrum {
  std::string title;
  std::function<double(double period)> acceleration;  ///< [m/s^2]
  Interval periods{0, HUGE_VAL};                      ///< Where it is defined [s].
  std::vector<double> corners;                        ///< Periods at which it has a kink.
};

// Accelerations are in m/s^2. Each throws InputError if a value is impossible.

/// EN 1998-1:2004, 3.2.2.2.
/// @param ground_acceleration  a_g, with the importance factor in it.
TargetSpectrum eurocode_2004_spectrum(double ground_acceleration, std::string_view ground, int type);

/// EN 1998-1-1:2024, with the default site factors.
/// @param plateau, at_one_second  S_alpha,RP and S_beta,RP, on ground A.
TargetSpectrum eurocode_2024_spectrum(double plateau, double at_one_second, std::string_view ground);

/// ASCE 7's two-period spectrum: the design one, or the MCE_R one, which is 1.5 times that.
TargetSpectrum asce_spectrum(double sds, double sd1, double long_period, bool maximum_considered);

/// Straight between the points, whose periods ascend.
TargetSpectrum tabulated_spectrum(std::string title, std::vector<double> periods,
                                  std::vector<double> accelerations);

/// How two components' spectra become one.
enum class PairMeasure { rotd100, mean, geomean };

/// "rotd100", "mean" or "geomean", and back.
std::string name_of(PairMeasure measure);
PairMeasure parse_pair_measure(std::string_view name);

/// What a code asks of a scaled suite. Shares are of the target, over the range of periods.
struct ScalingRule {
  std::string name;
  std::string title;
  bool needs_pairs = false;
  PairMeasure measure = PairMeasure::mean;
  std::size_t fewest = 1;
  std::size_t usual = 1;      ///< How many are chosen unless the user says.
  Interval periods{0.2, 2};   ///< As multiples of the building's shortest and longest first period.
  Interval factors{0.25, 4};  ///< Unless the user says; the code's own limits if `limits_factors`.
  bool limits_factors = false;
  Interval mean_share{0.9, HUGE_VAL};  ///< Of the suite's mean spectrum, at every period.
  double average_share = 0;            ///< The least for its average over the periods.
  double single_share = 0;             ///< The least for each record's spectrum.
  bool needs_pga = false;              ///< The mean PGA must reach the target at period 0.
  double direction_bias = 0;           ///< If not 0, how far a direction's mean may stray from that of both.
  std::string note;
  std::string note_if_few;  ///< For a suite of fewer than `usual`.
};

/// "asce7", "ec8" or "ec8-2024".
/// @throws InputError naming the nearest spelling.
const ScalingRule& find_scaling_rule(std::string_view name);

}  // namespace eccentra
