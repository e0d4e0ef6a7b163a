#pragma once

#include <cstddef>
#include <cstdint>

#include "records/record.hpp"

namespace eccentra {

/// A family of artificial motions: enveloped white noise through the filters of Clough and Penzien.
struct SyntheticMotions {
  std::size_t count = 1;
  std::uint64_t seed = 1;
  double duration = 30;            ///< [s]
  double dt = 0.005;               ///< [s]
  double pga = 0.3 * gravity;      ///< [m/s^2]
  double ground_frequency = 2.5;   ///< Of the soil layer [Hz].
  double ground_damping = 0.6;     ///< Fraction of critical.
  double filter_frequency = 0.25;  ///< Of the filter that removes drift [Hz].
  double filter_damping = 0.6;     ///< Fraction of critical.
};

/// @throws InputError with the cause and the cure; the caller knows the place.
void validate(const SyntheticMotions& motions);

/// Motion number `index`, from 0, of a valid family. It does not depend on the family's count.
Record synthetic_motion(const SyntheticMotions& motions, std::size_t index);

}  // namespace eccentra
