#include "records/signal/measures.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "records/signal/series.hpp"

namespace eccentra {
namespace {

/// The time [steps] at which a rising series, straight between samples, reaches `fraction` of its end.
double crossing_of(const std::vector<double>& rising, double fraction) {
  const double level = fraction * rising.back();
  const auto after = std::lower_bound(rising.begin(), rising.end(), level);
  if (after == rising.begin()) return 0;
  return static_cast<double>(after - rising.begin()) - (*after - level) / (*after - after[-1]);
}

}  // namespace

IntensityMeasures measure(const Record& record) {
  const std::vector<double>& samples = record.acceleration;
  const auto peak = std::max_element(samples.begin(), samples.end(),
                                     [](double a, double b) { return std::abs(a) < std::abs(b); });
  std::vector<double> squares(samples.size());
  std::transform(samples.begin(), samples.end(), squares.begin(), [](double a) { return a * a; });
  const std::vector<double> energy = integral_of(squares, record.dt);
  return {.pga = std::abs(*peak),
          .pga_time = static_cast<double>(peak - samples.begin()) * record.dt,
          .pgv = peak_of(integral_of(samples, record.dt)),
          .arias_intensity = std::numbers::pi / (2 * gravity) * energy.back(),
          .significant_duration = (crossing_of(energy, 0.95) - crossing_of(energy, 0.05)) * record.dt};
}

}  // namespace eccentra
