#include "engine/mechanics/wave_passage.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace eccentra {
namespace {
namespace passage {

/// The integral of a sample's triangle times that of one `apart` steps later: a cubic B-spline.
double overlap(double apart) {
  const double x = std::abs(apart);
  return x < 1 ? 2.0 / 3 - x * x + x * x * x / 2 : std::pow(std::max(2 - x, 0.0), 3) / 6;
}

/// The same for the half of the first triangle that lies before its sample.
double early_overlap(double apart) {
  const auto ramp = [](double x) {  // the integral of (1 + u) max(u - x, 0) from -1 to 0
    return x <= -1 ? -1.0 / 6 - x / 2 : (x < 0 ? x * x / 2 + x * x * x / 6 : 0);
  };
  return std::abs(apart) >= 2 ? 0 : ramp(apart - 1) - 2 * ramp(apart) + ramp(apart + 1);
}

/// The weight of a sample in the one `apart` steps later. Gauss's rule is exact on each cubic piece.
double tap(double (*shape)(double), double apart, double transit, BasePart part) {
  constexpr std::array<std::array<double, 2>, 3> gauss{
      {{-0.7745966692414834, 5.0 / 9}, {0, 8.0 / 9}, {0.7745966692414834, 5.0 / 9}}};
  double sum = 0;
  for (int piece = -2; piece < 2; ++piece) {
    const double one = std::clamp((apart - piece) / transit, -0.5, 0.5);
    const double other = std::clamp((apart - piece - 1) / transit, -0.5, 0.5);
    for (const auto& [node, weight] : gauss) {
      const double s = (one + other + node * (other - one)) / 2;
      sum += weight * std::abs(other - one) / 2 * (part == BasePart::rotation ? 6 * s : 1) *
             shape(apart - s * transit);
    }
  }
  return sum;
}

/// From the integrals of a motion times each sample's triangle, to the samples.
void solve_for_samples(std::vector<double>& values) {
  const double root = 2 - std::sqrt(3.0);  // [1, 4, 1] is [1, root] convolved with its mirror, over root
  for (std::size_t n = 1; n < values.size(); ++n) values[n] -= root * values[n - 1];
  for (std::size_t n = values.size() - 1; n-- > 0;) values[n] -= root * values[n + 1];
  for (double& value : values) value *= 6 * root;
}

}  // namespace passage
}  // namespace

std::vector<double> averaged_over_base(std::span<const double> samples, double transit, BasePart part,
                                       std::size_t lead) {
  using namespace passage;
  std::vector<double> values(samples.size() + 2 * lead);
  const auto reach = static_cast<std::size_t>(std::abs(transit) / 2) + 2;
  for (std::size_t place = lead - reach; place <= lead + reach; ++place) {
    const double apart = static_cast<double>(place) - static_cast<double>(lead);
    const double weight = tap(overlap, apart, transit, part);
    for (std::size_t n = 0; n < samples.size(); ++n) values[place + n] += weight * samples[n];
    values[place] -= tap(early_overlap, apart, transit, part) * samples.front();  // the ground was still
  }
  solve_for_samples(values);
  return values;
}

std::vector<double> subdivided(std::span<const double> samples, std::size_t factor) {
  std::vector<double> fine(samples.size() * factor);
  for (std::size_t n = 0; n < samples.size(); ++n) {
    const double rise =
        ((n + 1 < samples.size() ? samples[n + 1] : 0) - samples[n]) / static_cast<double>(factor);
    for (std::size_t part = 0; part < factor; ++part)
      fine[n * factor + part] = samples[n] + static_cast<double>(part) * rise;
  }
  return fine;
}

}  // namespace eccentra
