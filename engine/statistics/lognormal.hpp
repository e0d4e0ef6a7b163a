#pragma once

// The lognormal distribution of a collapse intensity, fitted as in J. W. Baker, "Efficient analytical
// fragility function fitting using dynamic structural analysis" (2015).

#include <optional>
#include <span>
#include <vector>

#include "engine/motions/interval.hpp"

namespace eccentra {

struct Lognormal {
  double median = 1;
  double dispersion = 0;  ///< The standard deviation of the logarithm.

  /// The probability of collapse at an intensity.
  double operator()(double intensity) const;
};

/// All that a fit needs of the collapse intensities that are known: weighted sums of their logarithms y.
struct LogSums {
  double count = 0;
  double weight = 0;
  double weight_square = 0;
  double first = 0;   ///< Of w y.
  double second = 0;  ///< Of w y^2.

  void add(double logarithm, double its_weight);
  void add(const LogSums& other, double times);
};

/// A logarithm that a collapse intensity is known only to lie to one side of.
struct LogBound {
  double logarithm = 0;
  double weight = 0;
};

/// With no bounds, the mean and the sample standard deviation of the logarithms. With some, the most likely
/// distribution. Nothing with fewer than two known collapse intensities.
/// @param exceeded  Where buildings still stood.
std::optional<Lognormal> fit_lognormal(const LogSums& known, std::span<const LogBound> exceeded);

/// Analyses at one intensity.
struct Stripe {
  double intensity = 0;
  double analyses = 0;
  double collapses = 0;
};

/// The most likely distribution, given each stripe's share of collapses.
/// @throws InputError if a stripe cannot be, or if no distribution is the most likely.
Lognormal fit_stripes(std::span<const Stripe> stripes);

/// How far the stripes fix that fit.
struct StripeIntervals {
  Interval median;  ///< Either end may be 0 or infinite.
  Interval dispersion;
  bool extrapolated = false;  ///< The median lies outside the stripes' intensities.
};

/// The values that a test of the ratio of likelihoods does not reject, with every analysis taken as
/// independent.
StripeIntervals stripe_intervals(std::span<const Stripe> stripes, const Lognormal& fit, double confidence);

}  // namespace eccentra
