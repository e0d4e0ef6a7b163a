#include "records/signal/series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eccentra {

double peak_of(std::span<const double> values) {
  double peak = 0;
  for (const double value : values) peak = std::max(peak, std::abs(value));
  return peak;
}

double mean_of(std::span<const double> values) {
  return values.empty() ? 0 : std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

void remove_mean(std::span<double> values) {
  const double mean = mean_of(values);
  for (double& value : values) value -= mean;
}

void remove_trend(std::span<double> values) {
  remove_mean(values);
  if (values.size() < 2) return;
  const auto count = static_cast<double>(values.size());
  const auto centred = [count](std::size_t i) { return static_cast<double>(i) - (count - 1) / 2; };
  double moment = 0;
  for (std::size_t i = 0; i < values.size(); ++i) moment += centred(i) * values[i];
  const double slope = moment / (count * (count * count - 1) / 12);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= slope * centred(i);
}

std::vector<double> integral_of(std::span<const double> values, double dt) {
  std::vector<double> integral(values.size());
  for (std::size_t i = 1; i < values.size(); ++i)
    integral[i] = integral[i - 1] + dt * (values[i - 1] + values[i]) / 2;
  return integral;
}

}  // namespace eccentra
