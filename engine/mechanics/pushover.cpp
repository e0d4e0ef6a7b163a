#include "engine/mechanics/pushover.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "engine/mechanics/static_path.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {
namespace pushing {

constexpr double longest_step = 0.03;       // between points, as a share of the displacement so far
constexpr std::size_t most_corners = 1000;  // of a spring, on average

using Course = StaticPath::Course;

/// A deformation of one storey, as a share of its limit.
struct Gauge {
  std::size_t storey;
  FloorVector weight;
};

FloorVector over(FloorVector vector, double divisor) {
  for (double& part : vector) part /= divisor;
  return vector;
}

std::vector<double> readings(const std::vector<Gauge>& gauges, const std::vector<FloorVector>& drifts) {
  std::vector<double> found(gauges.size());
  std::ranges::transform(gauges, found.begin(),
                         [&](const Gauge& one) { return floor_dot(one.weight, drifts[one.storey]); });
  return found;
}

double largest_of(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// The step at which one of the values reaches `limit`.
double step_to(double limit, const std::vector<double>& values, const std::vector<double>& rates) {
  double step = HUGE_VAL;
  for (std::size_t k = 0; k < values.size(); ++k)
    if (rates[k] != 0) step = std::min(step, (std::copysign(limit, rates[k]) - values[k]) / rates[k]);
  return std::max(step, 0.0);
}

class Pusher {
 public:
  Pusher(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
         const PushoverLoads& loads, double most_ductility)
      : path_(shape, system, frame, loads),
        ties_(loads.ties),
        collapse_ductility_(system.collapse_ductility),
        most_ductility_(most_ductility),
        ductility_(shape.springs()) {
    for (std::size_t s = 0; s < shape.storeys(); ++s) {
      for (const YieldingModes::Output& output :
           std::span(frame.outputs).subspan(s * shape.storey_outputs(), shape.storey_outputs()))
        if (output.allowance > 0)
          edges_.push_back({s, over(output.weight, output.allowance * system.collapse_drift)});
    }
    add_point();
  }

  Pushover run() && {
    for (std::size_t left = most_corners * (ductility_.size() + 1);
         left > 0 && path_.course() != Course::lost; --left) {
      check_interrupt();
      if (const auto end = path_.course() == Course::pushed ? push() : settle())
        return {std::move(points_), *end, std::move(ductility_)};
    }
    return {std::move(points_), PushoverEnd::unconverged, std::move(ductility_)};
  }

 private:
  void add_point() {
    const std::vector<double> springs = path_.deformations();
    for (std::size_t j = 0; j < springs.size(); ++j)
      ductility_[j] = std::max(ductility_[j], std::abs(springs[j]));
    points_.push_back({path_.load(), path_.drifts(), largest_of(springs)});
    greatest_ = std::max(greatest_, path_.load());
  }

  /// Goes on to the next corner or point, or to the end.
  std::optional<PushoverEnd> push() {
    const StaticPath::Corner corner = path_.next_corner();
    if (corner.step <= 1e-12 * path_.displacement()) {
      const double load = path_.load();
      path_.turn(corner.spring, ties_);
      return path_.course() == Course::pushed && path_.load() != load ? landed() : std::nullopt;
    }
    const std::vector<double> springs = path_.deformations();
    const std::vector<double> rates = path_.deformation_rates();
    const auto [to_end, end] = std::min(
        {std::pair(
             std::min(step_to(collapse_ductility_, springs, rates),
                      step_to(1, readings(edges_, path_.drifts()), readings(edges_, path_.drift_rates()))),
             PushoverEnd::limit),
         std::pair(step_to(most_ductility_, springs, rates), PushoverEnd::far_enough),
         std::pair(path_.load_rate() < 0 ? (greatest_ / 2 - path_.load()) / path_.load_rate() : HUGE_VAL,
                   PushoverEnd::weakened)});
    const double step =
        std::min({corner.step, to_end, points_.size() > 1 ? longest_step * path_.displacement() : HUGE_VAL});
    if (std::isinf(step)) return PushoverEnd::unconverged;
    path_.advance(step);
    add_point();
    return to_end <= step + 1e-9 * path_.displacement() ? std::optional(end) : std::nullopt;
  }

  /// Goes on to the next corner of a sudden drop, or to where it ends.
  std::optional<PushoverEnd> settle() {
    const StaticPath::Corner corner = path_.next_corner();
    const double whole = path_.course() == Course::settling ? 1 : HUGE_VAL;
    if (std::isinf(corner.step) && std::isinf(whole)) {  // nothing stops it
      points_.push_back({0, points_.back().drifts, points_.back().ductility});
      return PushoverEnd::weakened;
    }
    path_.advance(std::min(corner.step, whole));
    corner.step <= whole ? path_.turn(corner.spring, ties_) : path_.resume();
    return path_.course() == Course::pushed ? landed() : std::nullopt;
  }

  /// Takes note of the end of a sudden drop.
  std::optional<PushoverEnd> landed() {
    const bool weakened = path_.load() <= greatest_ / 2;
    if (!weakened && (largest_of(path_.deformations()) > collapse_ductility_ ||
                      largest_of(readings(edges_, path_.drifts())) > 1))
      return PushoverEnd::limit;
    add_point();
    if (weakened) return PushoverEnd::weakened;
    return points_.back().ductility >= most_ductility_ ? std::optional(PushoverEnd::far_enough)
                                                       : std::nullopt;
  }

  StaticPath path_;
  Ties ties_;
  double collapse_ductility_;
  double most_ductility_;
  std::vector<double> ductility_;
  std::vector<Gauge> edges_;
  std::vector<PushoverPoint> points_;
  double greatest_ = 0;
};

}  // namespace pushing
}  // namespace

Pushover push_over(const InelasticShape& shape, const InelasticSystem& system, const PushoverLoads& loads,
                   double most_ductility) {
  return pushing::Pusher(shape, system, *yielding_modes(shape, system), loads, most_ductility).run();
}

double period_based_ductility(const Pushover& pushover, std::span<const double> displacements) {
  const std::vector<PushoverPoint>& points = pushover.points;
  double greatest = 0;
  const auto over_yield = [&](double displacement) {
    return displacement / displacements[1] * points[1].load / greatest;
  };
  for (std::size_t i = 1; i < points.size(); ++i) {
    greatest = std::max(greatest, points[i].load);
    if (points[i].load > 0.8 * greatest) continue;
    const double share = (points[i - 1].load - 0.8 * greatest) / (points[i - 1].load - points[i].load);
    return over_yield(std::lerp(displacements[i - 1], displacements[i], share));
  }
  if (pushover.end == PushoverEnd::unconverged) return NAN;
  return pushover.end == PushoverEnd::far_enough ? HUGE_VAL : over_yield(displacements.back());
}

}  // namespace eccentra
