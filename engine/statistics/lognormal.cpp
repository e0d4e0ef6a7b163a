#include "engine/statistics/lognormal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "support/distributions.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// Logarithms that differ by less than this are taken as equal.
constexpr double least_log_spread = 1e-7;

/// A distribution as the line z = slope y - offset, from a logarithm to a standard normal variable. The
/// logarithm of the likelihood is concave in these two, so it has one maximum at most.
struct ProbitLine {
  double slope = 1;
  double offset = 0;
};

/// The logarithm of a likelihood, with its gradient and its Hessian's negative.
struct LogLikelihood {
  double value = 0;
  double by_slope = 0;
  double by_offset = 0;
  double slope_slope = 0;
  double slope_offset = 0;
  double offset_offset = 0;

  /// @param side  1 if the collapse intensity is under the bound, and -1 if it is over.
  void add(const ProbitLine& line, const LogBound& bound, double side) {
    const double y = bound.logarithm;
    const double z = side * (line.slope * y - line.offset);
    const double log_density = -z * z / 2 - std::log(2 * std::numbers::pi) / 2;
    // Far out, where the share underflows, its ratio to the density has an asymptotic series.
    const double log_share =
        z > -35 ? std::log(normal_share(z)) : log_density + std::log((1 - (1 - 3 / (z * z)) / (z * z)) / -z);
    const double rate = std::exp(log_density - log_share);
    const double curvature = bound.weight * std::clamp(rate * (z + rate), 0.0, 1.0);
    value += bound.weight * log_share;
    by_slope += bound.weight * rate * side * y;
    by_offset -= bound.weight * rate * side;
    slope_slope += curvature * y * y;
    slope_offset -= curvature * y;
    offset_offset += curvature;
  }
};

struct IntensityEvidence {
  LogSums known;
  std::span<const LogBound> exceeded;
  std::span<const LogBound> not_reached;

  LogLikelihood at(const ProbitLine& line) const {
    const auto [h, a] = line;
    LogLikelihood sum;
    if (const double w = known.weight; w > 0)
      sum = {w * std::log(h) - (h * h * known.second - 2 * h * a * known.first + a * a * w) / 2,
             w / h - h * known.second + a * known.first,
             h * known.first - a * w,
             w / (h * h) + known.second,
             -known.first,
             w};
    for (const LogBound& bound : exceeded) sum.add(line, bound, -1);
    for (const LogBound& bound : not_reached) sum.add(line, bound, 1);
    return sum;
  }
};

/// Newton's method, with each step halved until it climbs.
/// @throws RunError if it does not settle.
ProbitLine most_likely(const IntensityEvidence& evidence, ProbitLine line) {
  LogLikelihood here = evidence.at(line);
  for (int iteration = 0; iteration < 200; ++iteration) {
    const double determinant = here.slope_slope * here.offset_offset - here.slope_offset * here.slope_offset;
    const ProbitLine step{
        (here.offset_offset * here.by_slope - here.slope_offset * here.by_offset) / determinant,
        (here.slope_slope * here.by_offset - here.slope_offset * here.by_slope) / determinant};
    const double gain = step.slope * here.by_slope + step.offset * here.by_offset;
    if (std::abs(gain) < 1e-10 * here.offset_offset)
      return {line.slope + step.slope, line.offset + step.offset};
    for (int halving = 0; halving < 60; ++halving) {
      const ProbitLine trial{line.slope + std::ldexp(step.slope, -halving),
                             line.offset + std::ldexp(step.offset, -halving)};
      const LogLikelihood there = evidence.at(trial);
      // Near the top, round-off hides a rise in the value, but not the sign of its derivative.
      const bool still_rising = step.slope * there.by_slope + step.offset * there.by_offset >= 0;
      if (!std::isfinite(there.value) || (there.value < here.value && !still_rising)) continue;
      line = trial;
      here = there;
      break;
    }
  }
  throw RunError("the fit of a lognormal distribution did not converge");
}

/// Logarithms about a centre and in units of their spread, among which the search is well scaled however
/// narrow the distribution is.
struct LogFrame {
  double centre = 0;
  double spread = 1;

  std::vector<LogBound> of(std::span<const LogBound> bounds) const {
    std::vector<LogBound> scaled(bounds.begin(), bounds.end());
    for (LogBound& bound : scaled) bound.logarithm = (bound.logarithm - centre) / spread;
    return scaled;
  }

  Lognormal distribution(const ProbitLine& line) const {
    return {std::exp(centre + spread * line.offset / line.slope), spread / line.slope};
  }
};

void validate_stripe(const Stripe& stripe) {
  if (!(stripe.intensity > 0) || std::isinf(stripe.intensity))
    throw InputError(
        fmt::format("a stripe's intensity is {:g}; it must be a number above 0", stripe.intensity));
  const auto whole = [](double count) { return std::isfinite(count) && count == std::floor(count); };
  if (!whole(stripe.analyses) || !whole(stripe.collapses) || stripe.analyses < 1 || stripe.collapses < 0 ||
      stripe.collapses > stripe.analyses)
    throw InputError(
        fmt::format("the stripe at {:g} has {:g} collapses in {:g} analyses; give whole numbers, with one "
                    "analysis or more and no more collapses than analyses",
                    stripe.intensity, stripe.collapses, stripe.analyses));
}

/// The largest value of a concave function between two points.
double highest_between(const std::function<double(double)>& function, double low, double high) {
  for (int cut = 0; cut < 100; ++cut) {
    const double third = (high - low) / 3;
    function(low + third) < function(high - third) ? low += third : high -= third;
  }
  return function(low);
}

/// Where a function that falls away from 0 comes down to `level`, on one side; infinite if it never does.
double where_it_falls(const std::function<double(double)>& function, double level, double side) {
  constexpr double furthest = 50;
  double near = 0;
  double far = furthest;
  if (function(side * far) > level) return side * HUGE_VAL;
  for (int cut = 0; cut < 50; ++cut)
    (function(side * (near + far) / 2) > level ? near : far) = (near + far) / 2;
  return side * near;
}

}  // namespace

double Lognormal::operator()(double intensity) const {
  if (dispersion == 0) return intensity < median ? 0 : 1;
  return normal_share(std::log(intensity / median) / dispersion);
}

void LogSums::add(double logarithm, double its_weight) {
  add({1, its_weight, its_weight * its_weight, its_weight * logarithm, its_weight * logarithm * logarithm},
      1);
}

void LogSums::add(const LogSums& other, double times) {
  count += times * other.count;
  weight += times * other.weight;
  weight_square += times * other.weight_square;
  first += times * other.first;
  second += times * other.second;
}

std::optional<Lognormal> fit_lognormal(const LogSums& known, std::span<const LogBound> exceeded) {
  if (known.count < 2) return std::nullopt;
  const double mean = known.first / known.weight;
  const double squares = std::max(0.0, known.second - known.first * mean);
  double spread = squares;
  for (const LogBound& bound : exceeded)
    spread += bound.weight * std::pow(std::max(0.0, bound.logarithm - mean), 2);
  spread = std::sqrt(spread / known.weight);
  if (spread < least_log_spread) return Lognormal{std::exp(mean), 0};
  if (exceeded.empty())
    return Lognormal{std::exp(mean),
                     std::sqrt(squares / (known.weight - known.weight_square / known.weight))};
  const LogFrame frame{mean, spread};
  const LogSums scaled{.weight = known.weight, .second = squares / (spread * spread)};
  return frame.distribution(most_likely({scaled, frame.of(exceeded), {}}, {}));
}

Lognormal fit_stripes(std::span<const Stripe> stripes) {
  std::vector<LogBound> stood;
  std::vector<LogBound> fell;
  LogSums standing;
  LogSums fallen;
  for (const Stripe& stripe : stripes) {
    validate_stripe(stripe);
    const double y = std::log(stripe.intensity);
    if (stripe.collapses > 0) fell.push_back({y, stripe.collapses});
    if (stripe.collapses < stripe.analyses) stood.push_back({y, stripe.analyses - stripe.collapses});
    fallen.add(y, stripe.collapses);
    standing.add(y, stripe.analyses - stripe.collapses);
  }
  if (fell.empty() || stood.empty())
    throw InputError("a fit to stripes needs both collapses and survivals; add stripes at other intensities");
  if (std::ranges::min(fell, {}, &LogBound::logarithm).logarithm >=
      std::ranges::max(stood, {}, &LogBound::logarithm).logarithm)
    throw InputError(
        "no building stands at an intensity above one at which another collapses, so the stripes set no "
        "dispersion; add stripes in between");
  // The most likely slope has the sign of this rise.
  const double centre = standing.first / standing.weight;
  if (const double rise = fallen.first / fallen.weight - centre; rise > least_log_spread) {
    const LogFrame frame{centre, rise};
    const Lognormal fit = frame.distribution(most_likely({{}, frame.of(stood), frame.of(fell)}, {0, 0}));
    if (std::isnormal(fit.median)) return fit;
  }
  throw InputError("the share of collapses does not rise with the intensity, so no fragility fits it");
}

StripeIntervals stripe_intervals(std::span<const Stripe> stripes, const Lognormal& fit, double confidence) {
  // Logarithms are taken from the median.
  const auto likelihood = [&](const ProbitLine& line) {
    LogLikelihood sum;
    for (const Stripe& stripe : stripes) {
      const double y = std::log(stripe.intensity / fit.median);
      sum.add(line, {y, stripe.collapses}, 1);
      sum.add(line, {y, stripe.analyses - stripe.collapses}, -1);
    }
    return sum.value;
  };
  const double level =
      likelihood({1 / fit.dispersion, 0}) - std::pow(normal_quantile((1 + confidence) / 2), 2) / 2;
  const auto ends = std::ranges::minmax(stripes, {}, &Stripe::intensity);
  const auto at_median = [&](double shift) {
    const auto at_slope = [&](double slope) { return likelihood({slope, slope * shift}); };
    return highest_between(at_slope, 0, 1e3 / fit.dispersion);
  };
  const auto at_dispersion = [&](double shift) {
    const double slope = std::exp(-shift) / fit.dispersion;
    const auto at_offset = [&](double offset) { return likelihood({slope, offset}); };
    return highest_between(at_offset, slope * std::log(ends.min.intensity / fit.median) - 10,
                           slope * std::log(ends.max.intensity / fit.median) + 10);
  };
  const auto about = [&](double estimate, const std::function<double(double)>& profile) {
    return Interval{estimate * std::exp(where_it_falls(profile, level, -1)),
                    estimate * std::exp(where_it_falls(profile, level, 1))};
  };
  return {about(fit.median, at_median), about(fit.dispersion, at_dispersion),
          !Interval{ends.min.intensity, ends.max.intensity}.contains(fit.median)};
}

}  // namespace eccentra
