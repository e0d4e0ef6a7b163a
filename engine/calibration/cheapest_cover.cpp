#include "engine/calibration/cheapest_cover.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

#include <array>
#include "support/interrupt.hpp"

namespace eccentra {
namespace {
namespace covering_search {

/// What a shortfall of the whole need costs. It is far above the price of covering one.
constexpr double penalty = 1e5;
constexpr double slack = 1e-13;
constexpr std::size_t scouts_a_dimension = 48;
constexpr std::size_t local_searches = 4;

/// Point `index` of a sequence that fills the cube evenly.
CheapestCover::Point scattered(std::size_t dimensions, std::size_t index) {
  constexpr std::array primes{2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0};
  CheapestCover::Point point(dimensions);
  for (std::size_t k = 0; k < dimensions; ++k)
    point[k] = std::fmod(0.5 + static_cast<double>(index) * std::sqrt(primes.at(k)), 1);
  return point;
}

/// The largest share of its need that a function lacks.
double shortfall(std::span<const double> values, std::span<const double> needed) {
  double largest = 0;
  for (std::size_t i = 0; i < values.size(); ++i) largest = std::max(largest, 1 - values[i] / needed[i]);
  return largest;
}

double merit(std::span<const double> values, std::span<const double> needed) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size()) +
         penalty * shortfall(values, needed);
}

using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The least cost . x for which rows x >= floors, by the dual simplex method, which suits few unknowns.
/// @param basis  Rows that meet at a vertex, and that would be the answer without the others.
Eigen::VectorXd least_cost(const Rows& rows, const Eigen::VectorXd& floors, const Eigen::VectorXd& cost,
                           std::vector<Eigen::Index> basis) {
  Eigen::VectorXd x;
  for (int pivot = 0; pivot < 1000; ++pivot) {
    const Eigen::MatrixXd inverse = Eigen::MatrixXd(rows(basis, Eigen::all)).fullPivLu().inverse();
    x = inverse * floors(basis);
    Eigen::VectorXd lack = floors - rows * x;
    lack(basis).setZero();
    Eigen::Index entering = 0;
    if (!(lack.maxCoeff(&entering) > slack)) break;
    const Eigen::VectorXd prices = inverse.transpose() * cost;
    const Eigen::VectorXd shares = inverse.transpose() * rows.row(entering).transpose();
    const Eigen::ArrayXd ratios = (shares.array() > 1e-11 * shares.cwiseAbs().maxCoeff())
                                      .select(prices.array() / shares.array(), HUGE_VAL);
    Eigen::Index leaving = 0;
    if (std::isinf(ratios.minCoeff(&leaving))) break;
    basis[static_cast<std::size_t>(leaving)] = entering;
  }
  return x;
}

}  // namespace covering_search
}  // namespace

CheapestCover::CheapestCover(std::size_t dimensions, Functions functions)
    : dimensions_(dimensions), functions_(std::move(functions)), linear_(plane_at(Point(dimensions), 1)) {
  for (std::size_t index = 0; index < 3 + 2 * dimensions && linear_; ++index) {
    const Point point = covering_search::scattered(dimensions, index);
    const auto values = functions_(point);
    bool straight = values.has_value();
    for (std::size_t i = 0; straight && i < values->size(); ++i) {
      const double expected = std::inner_product(point.begin(), point.end(), &linear_->slopes[i * dimensions],
                                                 linear_->values[i]);
      straight = std::abs((*values)[i] - expected) <= 1e-11 * (1 + std::abs(expected));
    }
    if (!straight) linear_.reset();
  }
}

std::optional<CheapestCover::Plane> CheapestCover::plane_at(const Point& point, double step) const {
  auto values = functions_(point);
  if (!values) return std::nullopt;
  Plane plane{point, *values, std::vector<double>(values->size() * dimensions_)};
  for (std::size_t k = 0; k < dimensions_; ++k) {
    Point moved = point;
    moved[k] += moved[k] + step <= 1 ? step : -step;
    values = functions_(moved);
    if (!values) return std::nullopt;
    for (std::size_t i = 0; i < values->size(); ++i)
      plane.slopes[i * dimensions_ + k] = ((*values)[i] - plane.values[i]) / (moved[k] - point[k]);
  }
  return plane;
}

CheapestCover::Point CheapestCover::best_on(const Plane& plane, std::span<const double> needed,
                                            const Point& centre, double reach) {
  // The unknowns are the move from the plane's origin, and then the shortfall.
  using namespace covering_search;
  const auto count = static_cast<Eigen::Index>(needed.size());
  const auto size = static_cast<Eigen::Index>(centre.size());
  const Eigen::Map<const Rows> slopes(plane.slopes.data(), count, size);
  const Eigen::Map<const Eigen::ArrayXd> needs(needed.data(), count);
  Rows rows = Rows::Zero(count + 2 * size + 1, size + 1);
  Eigen::VectorXd floors = Eigen::VectorXd::Zero(rows.rows());
  rows.topLeftCorner(count, size) = slopes.array().colwise() / needs;
  rows.col(size).head(count).setOnes();
  floors.head(count) = 1 - Eigen::Map<const Eigen::ArrayXd>(plane.values.data(), count) / needs;
  Eigen::VectorXd cost(size + 1);
  cost << slopes.colwise().mean().transpose(), penalty;
  std::vector<Eigen::Index> basis;
  for (Eigen::Index k = 0; k < size; ++k) {
    const auto own = static_cast<std::size_t>(k);
    rows(count + 2 * k, k) = 1;
    rows(count + 2 * k + 1, k) = -1;
    floors[count + 2 * k] = std::max(centre[own] - reach, 0.0) - plane.origin[own];
    floors[count + 2 * k + 1] = plane.origin[own] - std::min(centre[own] + reach, 1.0);
    basis.push_back(count + 2 * k + (cost[k] < 0 ? 1 : 0));
  }
  rows(basis.emplace_back(rows.rows() - 1), size) = 1;
  const Eigen::VectorXd move = least_cost(rows, floors, cost, basis);
  Point best = plane.origin;
  for (std::size_t k = 0; k < best.size(); ++k)
    best[k] = std::clamp(best[k] + move[static_cast<Eigen::Index>(k)], 0.0, 1.0);
  return best;
}

double CheapestCover::merit_at(const Point& point, std::span<const double> needed) const {
  const auto values = functions_(point);
  return values ? covering_search::merit(*values, needed) : HUGE_VAL;
}

CheapestCover::Point CheapestCover::descend(Point point, std::span<const double> needed) const {
  double reach = 0.25;
  for (int step = 0; step < 200 && reach > 1e-9; ++step) {
    check_interrupt();
    std::optional<Plane> plane = plane_at(point, 1e-7);
    if (!plane) break;
    const double before = covering_search::merit(plane->values, needed);
    // A curved limit bends away from the plane. Moving the plane to where the step ends brings it back.
    Point next = best_on(*plane, needed, point, reach);
    double after = HUGE_VAL;
    for (int correction = 0;; ++correction) {
      auto values = functions_(next);
      after = values ? covering_search::merit(*values, needed) : HUGE_VAL;
      if (!values || after < before || correction == 5) break;
      plane->origin = next;
      plane->values = std::move(*values);
      next = best_on(*plane, needed, next, reach / 2);
    }
    if (std::abs(before - after) <= 1e-9 * std::abs(before)) break;
    reach = after < before ? std::min(1.5 * reach, 0.25) : reach / 4;
    if (after < before) point = next;
  }
  return point;
}

std::optional<CheapestCover::Point> CheapestCover::solve(std::span<const double> needed,
                                                         const std::optional<Point>& start) const {
  using namespace covering_search;
  std::vector<std::pair<double, Point>> starts;
  if (linear_) {
    const Point best = best_on(*linear_, needed, linear_->origin, 1);
    const auto values = functions_(best);
    if (values && shortfall(*values, needed) < 1e-10) return best;
    starts.emplace_back(merit_at(best, needed), best);
  }
  if (start) starts.emplace_back(merit_at(*start, needed), *start);
  for (std::size_t index = 0; !start && index < scouts_a_dimension * dimensions_; ++index) {
    check_interrupt();
    const Point point = scattered(dimensions_, index);
    starts.emplace_back(merit_at(point, needed), point);
  }
  std::ranges::sort(starts);
  starts.resize(std::min(starts.size(), local_searches));
  for (auto& [value, point] : starts) value = merit_at(point = descend(point, needed), needed);
  const auto best = std::ranges::min_element(starts);
  return std::isfinite(best->first) ? std::optional(best->second) : std::nullopt;
}

}  // namespace eccentra
