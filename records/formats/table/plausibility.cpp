#include "records/formats/table/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "records/record.hpp"
#include "records/signal/series.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace plausibility {

using Values = std::span<const double>;

bool changes_sign(Values values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return value < 0; }) &&
         std::any_of(values.begin(), values.end(), [](double value) { return value > 0; });
}

/// Whether the values swing often, and about as far each way, about their median.
bool swings(Values values) {
  constexpr std::size_t fewest_crossings = 12;
  if (values.size() < 5 * fewest_recorded_samples) return false;  // so few may do so by chance
  std::vector<double> ranked(values.begin(), values.end());
  const auto middle = ranked.begin() + std::ssize(ranked) / 2;
  std::nth_element(ranked.begin(), middle, ranked.end());
  const double median = *middle;
  const double below = median - *std::min_element(values.begin(), values.end());
  const double above = *std::max_element(values.begin(), values.end()) - median;
  std::size_t crossings = 0;
  double side = 0;
  for (const double value : values) {
    if (value == median) continue;
    crossings += side * (value - median) < 0 ? 1 : 0;
    side = value > median ? 1 : -1;
  }
  return crossings >= fewest_crossings && std::max(above, below) < 3 * std::min(above, below);
}

/// Whether the values rise at nearly every row, and still do at the end, where a smooth step would be level.
bool keeps_rising(Values values) {
  std::size_t rising = 0;
  for (std::size_t i = 1; i < values.size(); ++i) rising += values[i] > values[i - 1] ? 1 : 0;
  const double usual = (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  return values.size() >= fewest_recorded_samples / 2 && 10 * rising >= 9 * (values.size() - 1) &&
         values.back() - values[values.size() - 2] > usual / 2;
}

/// A spectrum is far from zero at its shortest period, and either starts after period 0 or rises from there.
bool like_spectrum(Values values, Values periods) {
  const double peak = peak_of(values);
  return !periods.empty() && values.size() > 4 && *std::min_element(values.begin(), values.end()) > 0 &&
         values.front() > 0.1 * peak && values.back() < 0.9 * peak &&
         (periods.front() > 0 || values.front() < peak);
}

}  // namespace plausibility
}  // namespace

std::optional<Doubt> doubt_about(std::span<const double> values, std::span<const double> abscissae) {
  using namespace plausibility;
  using Shape = Doubt::Shape;
  if (values.size() > 1 && peak_of(values) == 0) return std::nullopt;  // that is dealt with for every format
  if (values.size() > 1 && std::ranges::adjacent_find(values, std::not_equal_to()) == values.end())
    return Doubt{"its values are all the same, so it seems to be a dead channel or a table of settings"};
  if (values.size() > 4 && std::is_sorted(values.begin(), values.end()))
    return Doubt{"its values only rise, so they seem to be times, periods or a running sum",
                 keeps_rising(values) ? Shape::ramp : Shape::other};
  const char* spectrum = "its values never change sign, so it seems to be a spectrum";
  if (values.size() < fewest_recorded_samples) {
    if (like_spectrum(values, abscissae)) return Doubt{spectrum, Shape::spectrum};
    return Doubt{"it has only " + readable_count(values.size(), "sample") +
                     ", so it seems to be a table of something else",
                 Shape::pulse};
  }
  if (changes_sign(values) || swings(values)) return std::nullopt;
  if (like_spectrum(values, abscissae)) return Doubt{spectrum, Shape::spectrum};
  const bool at_rest = std::min(std::abs(values.front()), std::abs(values.back())) < 1e-3 * peak_of(values);
  return Doubt{std::string(spectrum) + " or a test pulse", at_rest ? Shape::pulse : Shape::other};
}

int times_integrated(std::span<const double> values, std::span<const double> acceleration, double dt) {
  if (values.size() < fewest_recorded_samples) return 0;
  for (const int order : {1, 2}) {
    double both = 0;
    double own = 0;
    double given = 0;
    for (std::size_t i = 1; i + 1 < values.size(); ++i) {
      const double derivative = order == 1 ? (values[i + 1] - values[i - 1]) / (2 * dt)
                                           : (values[i + 1] - 2 * values[i] + values[i - 1]) / (dt * dt);
      const double smoothed = (acceleration[i - 1] + 2 * acceleration[i] + acceleration[i + 1]) / 4;
      both += derivative * smoothed;
      own += derivative * derivative;
      given += smoothed * smoothed;
    }
    if (!(both > 0.95 * std::sqrt(own * given))) continue;
    // A sine is its cosine's integral too, but seldom by the ratio of two units.
    for (const double ratio :
         {1.0, 100.0, 0.01, gravity, gravity / 0.01, gravity / 0.001, gravity / 0.0254, gravity / 0.3048})
      if (std::abs(both / given / ratio - 1) < 0.04) return order;
  }
  return 0;
}

}  // namespace eccentra
