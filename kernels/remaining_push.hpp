#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace eccentra {

/// Bounds on all later response to a ground motion, which let a kernel stop once no peak can rise.
///
/// By Duhamel's integral, a mode's |q| is at most 1 / (damped frequency) times the integral of |a| under its
/// decaying exponential. This holds that integral's largest later value, for a ladder of decay rates.
class RemainingPush {
 public:
  static constexpr std::size_t levels = 48;

  RemainingPush() = default;

  /// @param samples  [component][pitch], with the step as the unit of time; each ends in zeros.
  RemainingPush(std::span<const double> samples, std::size_t pitch);

  bool empty() const { return bounds_.empty(); }

  /// The level whose decay is the fastest that does not pass `rate` (damping times radians a step).
  static std::size_t level_for(double rate);

  /// For each level, the bound from `step` on.
  const float* from(std::size_t step) const { return &bounds_[step / row_steps * levels]; }

 private:
  static constexpr std::size_t row_steps = 64;

  std::vector<float> bounds_;  ///< [row][level]
};

}  // namespace eccentra
