#pragma once

#include <optional>

#include "records/record.hpp"

namespace eccentra {

enum class Detrend { none, mean, linear };

/// What of a pair is brought to a target: each component by a factor of its own, or by one factor for both
/// their geometric mean or the larger of them.
enum class PairScaling { each, geomean, larger };

/// What is done to a record after reading, in this order. By default, nothing.
struct Processing {
  std::optional<double> trim_start;  ///< [s] from the first sample
  std::optional<double> trim_end;    ///< [s] from the first sample
  Detrend detrend = Detrend::none;
  std::optional<double> highpass;  ///< [Hz]
  std::optional<double> lowpass;   ///< [Hz]
  std::optional<int> filter_order;
  std::optional<double> scale;
  std::optional<double> scale_to_pga;  ///< [m/s^2]
  std::optional<double> scale_to_sa;   ///< Pseudo-acceleration [m/s^2]
  std::optional<double> scale_period;  ///< [s]
  std::optional<double> scale_damping;
  std::optional<PairScaling> scale_pair;  ///< Without it, each has its own factor, and a warning says so.

  bool has_target() const { return scale_to_pga || scale_to_sa; }
  bool scales_jointly() const { return has_target() && scale_pair && scale_pair != PairScaling::each; }
};

/// @throws InputError if the options contradict each other or one lacks another that it needs.
void validate(const Processing& processing);

/// Processes a record and notes each step in its `processing`. Joint scaling is left to the set of records.
/// @throws InputError, without a place, if a step does not suit this record.
void process(Record& record, const Processing& processing);

/// The factor that brings one record to the target of `processing`.
/// @throws InputError, without a place, if there is none.
double factor_to_target(const Record& record, const Processing& processing);

/// That target in words: "PGA = 3 m/s2".
std::string target_text(const Processing& processing);

/// Multiplies the samples, and notes the factor, followed by `aim`.
void scale_record(Record& record, double factor, const std::string& aim);

}  // namespace eccentra
