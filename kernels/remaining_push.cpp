#include "kernels/remaining_push.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace eccentra {
namespace {

constexpr std::size_t impulse_steps = 8;

// The ladder's rates are the floats with two bits after the point, from 2^-14 up, so that a rate's level can
// be read off its bits. Level 0 has no decay.
constexpr unsigned dropped_bits = 21;
constexpr std::uint32_t lowest_rate_code = std::bit_cast<std::uint32_t>(0x1p-14F) >> dropped_bits;

double rate_at(std::size_t level) {
  if (level == 0) return 0;
  return std::bit_cast<float>(static_cast<std::uint32_t>(lowest_rate_code + level - 1) << dropped_bits);
}

/// A bound on the integral of |a| over `impulse_steps` steps, for every component.
double impulse_bound(std::span<const double> samples, std::size_t pitch, std::size_t first) {
  double largest = 0;
  for (; first < samples.size(); first += pitch) {
    double sum = (std::abs(samples[first]) + std::abs(samples[first + impulse_steps])) / 2;
    for (std::size_t n = 1; n < impulse_steps; ++n) sum += std::abs(samples[first + n]);
    largest = std::max(largest, sum);
  }
  return largest;
}

}  // namespace

RemainingPush::RemainingPush(std::span<const double> samples, std::size_t pitch)
    : bounds_((pitch / row_steps + 1) * levels) {
  std::array<double, levels> decays{};
  for (std::size_t level = 0; level < levels; ++level)
    decays[level] = std::exp(-rate_at(level) * impulse_steps);
  std::array<double, levels> pushes{};
  for (std::size_t first = 0; first + impulse_steps < pitch; first += impulse_steps) {
    // The least impulse keeps the sums clear of denormals.
    const double impulse = std::max(impulse_bound(samples, pitch, first), 1e-30);
    float* row = &bounds_[first / row_steps * levels];
    for (std::size_t level = 0; level < levels; ++level) {
      row[level] = std::max(row[level], static_cast<float>(pushes[level] + impulse));
      pushes[level] = pushes[level] * decays[level] + impulse;
    }
  }
  for (std::size_t i = bounds_.size() - levels; i-- > 0;)
    bounds_[i] = std::max(bounds_[i], bounds_[i + levels]);
}

std::size_t RemainingPush::level_for(double rate) {
  const std::uint32_t code = std::bit_cast<std::uint32_t>(static_cast<float>(std::abs(rate))) >> dropped_bits;
  return code < lowest_rate_code ? 0 : std::min<std::size_t>(code - lowest_rate_code + 1, levels - 1);
}

}  // namespace eccentra
