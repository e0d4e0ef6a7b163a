#include "engine/motions/suite_search.hpp"
#include "support/interrupt.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <numeric>
#include <tuple>

namespace eccentra {
namespace {
namespace suite_search {

using Eigen::ArrayXd;
using Positions = std::vector<std::size_t>;

/// How far the search keeps from each limit, for what lies between its periods.
constexpr double search_margin = 0.02;
constexpr double final_margin = 0.002;

Eigen::Map<const ArrayXd> shares_of(const Candidate& candidate) {
  return {candidate.shares.data(), Eigen::Index(candidate.shares.size())};
}

/// The factor that fits a record best by itself, times `level`, within the limits.
double factor_at(const Candidate& candidate, double level, const Interval& limits) {
  return std::clamp(level * std::exp(-shares_of(candidate).log().mean()), limits.from, limits.to);
}

/// A scaled record's part in the cost of a suite. Parts add up.
struct Part {
  ArrayXd shares;
  double pga_share = 0;
  double misfit = 0;     ///< Its own, as the mean square of the logarithm of its shares.
  double shortfall = 0;  ///< Under the least share that each record needs.

  void add(const Part& other, double sign) {
    shares += sign * other.shares;
    pga_share += sign * other.pga_share;
    misfit += sign * other.misfit;
    shortfall += sign * other.shortfall;
  }
};

Part part_of(const Candidate& candidate, double factor, const ScalingRule& rule, double margin) {
  const ArrayXd shares = factor * shares_of(candidate);
  // The PGA only has to reach the target, so the cap loses nothing, and keeps the sums finite.
  return {shares, std::min(factor * candidate.pga_share, 1e6), shares.log().square().mean(),
          std::max(0.0, rule.single_share * (1 + margin) - shares.minCoeff())};
}

struct SuiteCost {
  double under = 0;  ///< By how much the rule's lower limits are missed.
  double over = 0;
  double misfit = 0;

  double total() const { return misfit + 20 * (under + over); }
};

/// Of the suite of `count` records that is `sum` and `extra` together.
SuiteCost cost_of(const Part& sum, const Part& extra, double count, const ScalingRule& rule, double margin) {
  const auto mean = (sum.shares + extra.shares) / count;
  const auto lack = [](double needed, double found) { return std::max(0.0, needed - found); };
  // The suite's mean matters most, but records of the target's shape are preferred to ones that only cancel
  // out.
  constexpr double weight_of_own_misfit = 0.25;
  return {lack(rule.mean_share.from * (1 + margin), mean.minCoeff()) +
              lack(rule.average_share * (1 + final_margin), mean.mean()) +
              lack(1 + final_margin, (sum.pga_share + extra.pga_share) / count) +
              (sum.shortfall + extra.shortfall) / count,
          std::isfinite(rule.mean_share.to) ? lack(mean.maxCoeff() * (1 + margin), rule.mean_share.to) : 0,
          (mean - 1).square().mean() + weight_of_own_misfit * (sum.misfit + extra.misfit) / count};
}

SuiteCost cost_at(const std::vector<Candidate>& suite, double level, const ScalingRule& rule,
                  const Interval& limits, double margin) {
  const Part none{ArrayXd::Zero(Eigen::Index(suite.front().shares.size()))};
  Part sum = none;
  for (const Candidate& member : suite)
    sum.add(part_of(member, factor_at(member, level, limits), rule, margin), 1);
  return cost_of(sum, none, static_cast<double>(suite.size()), rule, margin);
}

/// The level nearest to 1 that meets the rule; failing that, the one that misses it least.
double fitting_level(const std::vector<Candidate>& suite, const ScalingRule& rule, const Interval& limits,
                     double margin) {
  const auto cost = [&](double level) { return cost_at(suite, level, rule, limits, margin); };
  double low = 1;
  double high = 1;
  (cost(1).under >= cost(1).over ? high : low) = cost(1).under >= cost(1).over ? 1e6 : 1e-6;
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = std::sqrt(low * high);
    const SuiteCost found = cost(middle);
    (found.under > found.over || (found.under == found.over && middle < 1) ? low : high) = middle;
  }
  return high;
}

/// The first of `order` that the limits allow.
Positions first_allowed(const Positions& order, const std::vector<Candidate>& candidates,
                        const SuiteLimits& limits) {
  Positions chosen;
  Positions taken(candidates.size());
  for (const std::size_t i : order)
    if (chosen.size() < limits.count && taken[candidates[i].event]++ < limits.most_per_event)
      chosen.push_back(i);
  return chosen;
}

template <class Key>
Positions ordered_by(std::size_t count, const Key& key) {
  Positions order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t one, std::size_t other) { return key(one) < key(other); });
  return order;
}

/// Replaces each member in turn by the best candidate, until none is better.
void exchange(Positions& chosen, const std::vector<Candidate>& candidates, const std::vector<Part>& parts,
              const ScalingRule& rule, const SuiteLimits& limits) {
  constexpr int most_passes = 30;
  Part sum{ArrayXd::Zero(parts.front().shares.size())};
  std::vector<bool> used(candidates.size());
  Positions taken(candidates.size());
  const auto move = [&](std::size_t i, bool in) {
    sum.add(parts[i], in ? 1 : -1);
    used[i] = in;
    in ? ++taken[candidates[i].event] : --taken[candidates[i].event];
  };
  for (const std::size_t i : chosen) move(i, true);
  const auto cost_with = [&](std::size_t i) {
    return cost_of(sum, parts[i], static_cast<double>(chosen.size()), rule, search_margin).total();
  };
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (std::size_t& member : chosen) {
      check_interrupt();
      move(member, false);
      double least = cost_with(member) - 1e-9;
      for (std::size_t i = 0; i < candidates.size(); ++i) {
        if (used[i] || taken[candidates[i].event] >= limits.most_per_event) continue;
        if (const double cost = cost_with(i); cost < least) {
          least = cost;
          member = i;
          changed = true;
        }
      }
      move(member, true);
    }
  }
}

}  // namespace suite_search
}  // namespace

std::vector<double> suite_factors(const std::vector<Candidate>& suite, const ScalingRule& rule,
                                  const Interval& limits) {
  using namespace suite_search;
  const double level = fitting_level(suite, rule, limits, final_margin);
  std::vector<double> factors;
  for (const Candidate& member : suite) {
    const double factor = factor_at(member, level, limits);
    const double scale = std::pow(10.0, 3 - std::floor(std::log10(factor)));
    factors.push_back(std::clamp(std::round(factor * scale) / scale, limits.from, limits.to));
  }
  return factors;
}

std::vector<std::size_t> search_suite(const std::vector<Candidate>& candidates, const ScalingRule& rule,
                                      const SuiteLimits& limits) {
  using namespace suite_search;
  Positions best;
  std::tuple least{HUGE_VAL, HUGE_VAL};
  // A higher level suits suites in which some records are held back by the largest factor. At the last, all
  // are.
  for (const double level : {1.0, 1.03, 1.07, 1.12, 1.2, 1.35, 1.6, 2.0, 3.0, 1e6}) {
    std::vector<Part> parts;
    parts.reserve(candidates.size());
    for (const Candidate& candidate : candidates)
      parts.push_back(part_of(candidate, factor_at(candidate, level, limits.factors), rule, search_margin));
    Positions chosen = first_allowed(ordered_by(parts.size(), [&](std::size_t i) { return parts[i].misfit; }),
                                     candidates, limits);
    exchange(chosen, candidates, parts, rule, limits);
    std::vector<Candidate> suite;
    for (const std::size_t i : chosen) suite.push_back(candidates[i]);
    const SuiteCost cost = cost_at(suite, fitting_level(suite, rule, limits.factors, search_margin), rule,
                                   limits.factors, search_margin);
    if (const std::tuple found{cost.under + cost.over, cost.misfit}; best.empty() || found < least) {
      least = found;
      best = chosen;
    }
  }
  std::sort(best.begin(), best.end());
  return best;
}

std::vector<double> highest_shares(const std::vector<Candidate>& candidates, const SuiteLimits& limits) {
  using namespace suite_search;
  std::vector<double> highest(candidates.front().shares.size());
  for (std::size_t p = 0; p < highest.size(); ++p)
    for (const std::size_t i :
         first_allowed(ordered_by(candidates.size(), [&](std::size_t c) { return -candidates[c].shares[p]; }),
                       candidates, limits))
      highest[p] += candidates[i].shares[p] * limits.factors.to / static_cast<double>(limits.count);
  return highest;
}

}  // namespace eccentra
