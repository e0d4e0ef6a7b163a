#include "records/signal/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "records/text/numbers.hpp"

namespace eccentra {
namespace {

/// The width of the band in which times stray from steps of `step`.
double spread_about(std::span<const double> times, double step) {
  double low = 0;
  double high = 0;
  double count = 0;
  for (const double time : times) {
    const double stray = time - times[0] - step * count++;
    low = std::min(low, stray);
    high = std::max(high, stray);
  }
  return high - low;
}

/// The most that rounding can have moved a time, judged by the digits that the times use.
double rounding_quantum(std::span<const double> times) {
  int digits = 1;
  for (const double time : times)
    while (digits < 17 && round_to_digits(time, digits) != time) ++digits;
  const double largest = std::max(std::abs(times.front()), std::abs(times.back()));
  const double single_precision = 0x1p-23 * largest;
  const bool were_floats = digits > 6 && largest < 1e5;
  return std::pow(10.0, std::floor(std::log10(largest)) + 1 - digits) + (were_floats ? single_precision : 0);
}

}  // namespace

double intended_step(double step, double uncertainty) {
  for (int digits = 1; digits < 16; ++digits)
    for (const double simple : {round_to_digits(step, digits), 1 / round_to_digits(1 / step, digits)})
      if (std::abs(simple - step) <= uncertainty) return simple;
  return step;
}

std::optional<double> uniform_step(std::span<const double> times) {
  const auto steps = static_cast<double>(times.size() - 1);
  const double mean = (times.back() - times.front()) / steps;
  if (!(mean > 0 && std::isfinite(mean))) return std::nullopt;
  const double spread = spread_about(times, mean);
  // A missing or doubled row spreads the times by a whole step, less two parts in their number.
  if (spread > 0.5 * mean) return std::nullopt;
  const double round_off = 0x1p-51 * std::max(std::abs(times.front()), std::abs(times.back()));
  const double step = intended_step(mean, (spread + round_off) / steps);
  if (spread <= 0.01 * mean) return step;
  if (std::min(spread, spread_about(times, step)) <= 1.001 * rounding_quantum(times) && times.size() >= 10)
    return step;
  return std::nullopt;
}

std::size_t oddest_step(std::span<const double> times) {
  std::vector<double> steps(times.size() - 1);
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = times[i + 1] - times[i];
  std::vector<double> ranked = steps;
  const auto median = ranked.begin() + std::ssize(ranked) / 2;
  std::nth_element(ranked.begin(), median, ranked.end());
  const auto oddest = std::ranges::max_element(
      steps, [usual = *median](double a, double b) { return std::abs(a - usual) < std::abs(b - usual); });
  return static_cast<std::size_t>(oddest - steps.begin()) + 1;
}

std::vector<double> resampled(std::span<const double> times, std::span<const double> values, double dt) {
  std::vector<double> even(static_cast<std::size_t>((times.back() - times.front()) / dt + 1e-6) + 1);
  std::size_t after = 1;
  for (std::size_t i = 0; i < even.size(); ++i) {
    const double time = times.front() + static_cast<double>(i) * dt;
    while (after + 1 < times.size() && times[after] < time) ++after;
    const double gap = times[after] - times[after - 1];
    const double fraction = gap > 0 ? std::min(1.0, (time - times[after - 1]) / gap) : 1;
    even[i] = std::lerp(values[after - 1], values[after], fraction);
  }
  return even;
}

}  // namespace eccentra
