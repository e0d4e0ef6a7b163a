#include "engine/calibration/trial_search.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {
namespace lattice {

constexpr int most_rounds_a_spacing = 4;
/// While nothing is safe, no finer lattice than this is tried.
constexpr int finest_in_vain = 8;

/// The points at multiples of `spacing` from `centre`, within so many of them and inside the ranges.
std::vector<LatticePoint> around(const LatticePoint& centre, int spacing, int reach) {
  std::vector<LatticePoint> points{{}};
  for (const int middle : centre) {
    std::vector<LatticePoint> longer;
    for (const LatticePoint& start : points)
      for (int at = middle - reach * spacing; at <= middle + reach * spacing; at += spacing)
        if (at >= 0 && at <= lattice_steps) longer.emplace_back(start).push_back(at);
    points = std::move(longer);
  }
  return points;
}

struct Guess {
  double cost = 0;
  double excess = 0;  ///< Over the limit.
  LatticePoint point;
};

/// By a plane through the trials, weighted towards the nearest.
Guess guess_at(const LatticeTrials& trials, const LatticePoint& point, double limit) {
  const auto size = static_cast<Eigen::Index>(point.size());
  Eigen::MatrixXd places(static_cast<Eigen::Index>(trials.size()), size + 1);
  Eigen::MatrixX2d values(places.rows(), 2);
  Eigen::Index row = 0;
  for (const auto& [other, trial] : trials) {
    for (Eigen::Index k = 0; k < size; ++k)
      places(row, k) = other[static_cast<std::size_t>(k)] - point[static_cast<std::size_t>(k)];
    const double weight = 1 / places.row(row).head(size).squaredNorm();
    places(row, size) = 1;
    places.row(row) *= weight;
    // One that collapses or is not known is unsafe whatever its worst.
    const double excess = std::isfinite(trial.worst) ? trial.worst - limit : 1;
    values.row(row++) << weight * trial.cost, weight * (trial.safe || excess > 0 ? excess : 0.02);
  }
  const Eigen::MatrixX2d plane = places.colPivHouseholderQr().solve(values);
  return {plane(size, 0), plane(size, 1), point};
}

/// Of the cheaper points near the best, the cheapest that seem safe, and the likeliest of the rest.
std::vector<LatticePoint> promising(const LatticeTrials& trials, double limit, int spacing) {
  const auto& [centre, best] = best_trial(trials);
  const std::size_t count = centre.size();
  std::vector<Guess> guesses;
  for (const LatticePoint& point : around(centre, spacing, count == 1 ? 1 : (count == 2 ? 3 : 2))) {
    if (trials.contains(point)) continue;
    const Guess guess = guess_at(trials, point, limit);
    if (!best.safe || guess.cost < best.cost - 1e-9) guesses.push_back(guess);
  }
  const auto border = std::stable_partition(guesses.begin(), guesses.end(),
                                            [](const Guess& guess) { return guess.excess <= 0; });
  const std::span<Guess> likely(guesses.begin(), border);
  const std::span<Guess> doubtful(border, guesses.end());
  std::ranges::stable_sort(likely, {}, &Guess::cost);
  std::ranges::stable_sort(doubtful, {}, &Guess::excess);
  std::vector<LatticePoint> chosen;
  for (const std::span<Guess> kind : {likely, doubtful})
    for (const Guess& guess : kind.first(std::min(kind.size(), count))) chosen.push_back(guess.point);
  return chosen;
}

}  // namespace lattice
}  // namespace

const LatticeTrials::value_type& best_trial(const LatticeTrials& trials) {
  return *std::ranges::min_element(trials, {}, [](const LatticeTrials::value_type& one) {
    const RuleTrial& trial = one.second;
    const double worst = std::isnan(trial.worst) ? HUGE_VAL : trial.worst;
    return std::tuple(!trial.safe, trial.safe ? std::round(trial.cost * 1e9) : worst, worst);
  });
}

void search_lattice(LatticeTrials& trials, std::size_t dimensions, double limit, int finest,
                    const TryPoints& try_points) {
  const auto add = [&](std::vector<LatticePoint> points) {
    std::erase_if(points, [&](const LatticePoint& point) { return trials.contains(point); });
    if (points.empty()) return;
    const std::vector<RuleTrial> found = try_points(points);
    for (std::size_t p = 0; p < points.size(); ++p) trials.emplace(points[p], found[p]);
  };
  int spacing = lattice_steps / (dimensions == 1 ? 4 : 2);
  add(lattice::around(LatticePoint(dimensions), spacing, lattice_steps / spacing));
  while ((spacing /= 2) >= (best_trial(trials).second.safe ? finest : lattice::finest_in_vain))
    for (int round = 0; round < lattice::most_rounds_a_spacing; ++round) {
      const LatticePoint before = best_trial(trials).first;
      add(lattice::promising(trials, limit, spacing));
      if (best_trial(trials).first == before) break;
    }
}

}  // namespace eccentra
