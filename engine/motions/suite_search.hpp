#pragma once

// Choosing records and their factors, given only their spectra.

#include <cstddef>
#include <vector>

#include "engine/motions/target.hpp"

namespace eccentra {

/// A record or a pair, before it is scaled.
struct Candidate {
  std::vector<double> shares;  ///< Its spectrum over the target, at periods evenly spread in their logarithm.
  double pga_share = 0;        ///< Infinite if the PGA does not count.
  std::size_t event = 0;       ///< Numbered from 0.
};

struct SuiteLimits {
  std::size_t count = 0;
  std::size_t most_per_event = 0;
  Interval factors;
};

/// The factors, of four digits, that fit each record to the target and then raise them all together as far as
/// the rule needs and the limits allow.
std::vector<double> suite_factors(const std::vector<Candidate>& suite, const ScalingRule& rule,
                                  const Interval& limits);

/// The positions of a good suite: the best that exchanges of one record at a time lead to, from several
/// starts. The limits must allow `count` of the candidates.
std::vector<std::size_t> search_suite(const std::vector<Candidate>& candidates, const ScalingRule& rule,
                                      const SuiteLimits& limits);

/// At each period, the mean share of the strongest suite there under the largest factor. No suite exceeds it.
std::vector<double> highest_shares(const std::vector<Candidate>& candidates, const SuiteLimits& limits);

}  // namespace eccentra
