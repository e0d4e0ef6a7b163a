#pragma once

// Which members of a task a bank of oscillators serves, and where their modes lie in it.
//
// At one damping ratio, a mode's history is a smooth function of its frequency. A bank's oscillators are
// evenly spaced in the logarithm of frequency, and each mode is interpolated from the nearest few. They come
// in bands, which overlap so that a mode finds all of those in one.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/elastic/elastic_task.hpp"

namespace eccentra {

inline constexpr std::size_t band_oscillators = 16;

/// From how many oscillators a mode is interpolated.
constexpr std::size_t interpolation_order(bool wide) { return wide ? 8 : 4; }

/// The gaps between oscillators that a band serves.
constexpr std::size_t band_cells(bool wide) { return band_oscillators + 1 - interpolation_order(wide); }

/// Under this damping ratio a bank would be vast, and a mode would remember more than its free vibration.
inline constexpr double least_bank_damping = 0.004;

/// The share of the tolerance by which a stretch of time may beat a peak and still be passed over.
inline constexpr double bank_search_share = 0.2;

struct BandPlace {
  double frequency = 0;  ///< Of its first oscillator [rad/s].
  std::size_t component = 0;
};

struct ModePlace {
  std::uint32_t band = 0;
  std::uint32_t cell = 0;  ///< The first of the band's oscillators that the mode is interpolated from.
  double offset = 0;       ///< From 0 to 1, between the middle two of those.

  bool operator==(const ModePlace&) const = default;
};

struct BankPlan {
  double damping = 0;
  double spacing = 0;        ///< Between neighbouring oscillators, in the logarithm of frequency.
  double allowed = 0;        ///< What the bank's own errors may come to, in the contract's measure.
  double highest_first = 0;  ///< Of the systems' lowest frequencies [rad/s].
  std::vector<BandPlace> bands;
  std::vector<std::uint32_t> places;  ///< In the task's members.
  std::vector<ModePlace> modes;       ///< [place][mode]
};

/// Whether any bank could serve systems with this damping ratio.
bool allows_bank(const SolverSettings& settings, double damping);

/// A bank for each damping ratio at which one saves time. The choice rests on counts of operations, and so on
/// the task alone. What does not depend on the motion is kept in the task's cache.
std::vector<std::shared_ptr<const BankPlan>> plan_banks(const ElasticTask& task, const Ground& ground);

}  // namespace eccentra
