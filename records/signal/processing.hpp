#pragma once

#include <optional>

#include "records/record.hpp"

namespace eccentra {

enum class Detrend { none, mean, linear };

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
};

/// @throws InputError if the options contradict each other or one lacks another that it needs.
void validate(const Processing& processing);

/// Processes a record and notes each step in its `processing`.
/// @throws InputError, without a place, if a step does not suit this record.
void process(Record& record, const Processing& processing);

}  // namespace eccentra
