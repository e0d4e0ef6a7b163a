#include "engine/mechanics/pushover.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <optional>

#include "kernels/inelastic/limits.hpp"
#include "kernels/inelastic/pushed_spring.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {
namespace pushing {

// Steps are shares of the displacement so far. They shorten to find each corner of the curve.
constexpr double longest_step = 0.03;
constexpr double corner_step = 2e-4;
constexpr double least_stiffness = 1e-3;  // that a spring is taken to have, in choosing a direction
constexpr double imbalance_allowed = 1e-9;
constexpr int most_iterations = 2000;

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// The equilibrium of a system, in the coordinates of its modes.
class Statics {
 public:
  Statics(const InelasticShape& shape, const InelasticSystem& system, const Frame& frame,
          std::span<const FloorVector> pattern)
      : elastic_(frame.modes.size()),
        pattern_(Vector::Zero(elastic_.size())),
        strain_(shape.springs(), elastic_.size()),
        work_(shape.springs()),
        gravity_(Matrix::Zero(elastic_.size(), elastic_.size())) {
    for (std::size_t s = 0; s < shape.storeys(); ++s) {
      const Eigen::Map<const Eigen::Matrix3Xd> shapes(frame.shapes[s * frame.modes.size()].data(), 3,
                                                      elastic_.size());
      pattern_ += shapes.transpose() * Eigen::Vector3d(pattern[s].data());
      gravity_ += shapes.transpose() * Eigen::Vector3d(frame.storeys[s].gravity.data()).asDiagonal() * shapes;
      for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
        const FloorSpring& spring = system.springs[j];
        const auto row = static_cast<Eigen::Index>(j);
        strain_.row(row) = Eigen::RowVector3d(frame.lines[j].data()) * shapes / spring.yield;
        work_[row] = spring.stiffness * spring.yield * spring.yield;
        springs_.emplace_back(shape.rule(j).hysteresis, system.law(j));
      }
    }
    for (Eigen::Index m = 0; m < elastic_.size(); ++m)
      elastic_[m] = std::pow(frame.modes[static_cast<std::size_t>(m)].frequency, 2);
  }

  struct State {
    Vector q;
    Vector resistance;
    Vector stiffness;  ///< Each spring's tangent.
  };

  State at(const Vector& q) const {
    Vector offsets = strain_ * q;
    Vector stiffness(offsets.size());
    for (Eigen::Index j = 0; j < offsets.size(); ++j) {
      const PushedSpring::Reaction reaction = springs_[static_cast<std::size_t>(j)].tried(offsets[j]);
      offsets[j] -= reaction.force;
      stiffness[j] = reaction.stiffness;
    }
    return {q, elastic_.cwiseProduct(q) - strain_.transpose() * work_.cwiseProduct(offsets), stiffness};
  }

  /// Under a load of 1, if nothing yielded.
  Vector elastic_response() const { return pattern_.cwiseQuotient(elastic_); }

  /// Lets the system settle, with the displacement along the pattern held. Every move lowers its energy, so
  /// it finds a stable state even where the curve doubles back.
  std::optional<State> settled(State state) const {
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Vector imbalance = state.resistance - load(state) * pattern_;
      if (imbalance.norm() <= imbalance_allowed * elastic_.cwiseProduct(state.q).norm()) return state;
      const Vector lost = work_.array() * (1 - state.stiffness.array().max(least_stiffness));
      Matrix tangent = gravity_ - strain_.transpose() * lost.asDiagonal() * strain_;
      tangent.diagonal() += elastic_;
      const Eigen::LDLT<Matrix> solver(tangent);
      const Vector along = solver.solve(pattern_);
      Vector move = -solver.solve(imbalance);
      move -= along * (pattern_.dot(move) / pattern_.dot(along));
      move *= std::min(1.0, (1 + longest_step * ductility(state.q)) / ductility(move));

      // Shortens a move that passes the least energy on its line.
      State next = at(state.q + move);
      for (int cut = 0; cut < 60 && next.resistance.dot(move) > -0.1 * imbalance.dot(move); ++cut) {
        move /= 2;
        next = at(state.q + move);
      }
      state = std::move(next);
    }
    return std::nullopt;
  }

  void commit(const State& state) {
    const Vector x = strain_ * state.q;
    for (std::size_t j = 0; j < springs_.size(); ++j) springs_[j].move(x[static_cast<Eigen::Index>(j)]);
  }

  double load(const State& state) const { return pattern_.dot(state.resistance) / pattern_.squaredNorm(); }
  double ductility(const Vector& q) const { return (strain_ * q).cwiseAbs().maxCoeff(); }
  double displacement(const Vector& q) const { return pattern_.dot(q); }

 private:
  Vector elastic_;
  Vector pattern_;
  Matrix strain_;  ///< Each spring's deformation over that at first yield.
  Vector work_;
  Matrix gravity_;
  std::vector<PushedSpring> springs_;
};

/// It is 1 at the first limit, on ductility or on drift.
double share_of_limit(const InelasticShape& shape, const InelasticSystem& system, const Frame& frame,
                      const PushoverPoint& point) {
  InelasticResponse response{.peaks = frame.measure(shape, point.drifts)};
  for (double& peak : response.peaks) peak = std::abs(peak);
  return std::max(point.ductility / system.collapse_ductility,
                  largest_drift(frame, response) / system.collapse_drift);
}

}  // namespace pushing
}  // namespace

Pushover push_over(const InelasticShape& shape, const InelasticSystem& system,
                   std::span<const FloorVector> pattern, double most_ductility) {
  const auto frame = frame_of(shape, system);
  pushing::Statics statics(shape, system, *frame, pattern);
  const auto point_at = [&](const pushing::Statics::State& state) {
    return PushoverPoint{statics.load(state), frame->drifts({state.q.data(), frame->modes.size()}),
                         statics.ductility(state.q)};
  };
  // It starts just short of first yield, or of a limit that comes sooner.
  const pushing::Vector elastic = statics.elastic_response();
  const PushoverPoint unit{1, frame->drifts({elastic.data(), frame->modes.size()}),
                           statics.ductility(elastic)};
  const double reach = std::max(unit.ductility, pushing::share_of_limit(shape, system, *frame, unit));
  pushing::Statics::State state = statics.at(elastic * ((1 - pushing::corner_step / 2) / reach));
  Pushover found{{{0, std::vector<FloorVector>(shape.storeys())}, point_at(state)}};
  pushing::Vector trend = state.q / statics.displacement(state.q);
  double greatest = found.points.back().load;
  for (double step = pushing::corner_step; found.points.back().ductility < most_ductility;) {
    check_interrupt();
    const double advance = step * statics.displacement(state.q);
    const auto next = statics.settled(statics.at(state.q + advance * trend));
    const PushoverPoint point = next ? point_at(*next) : PushoverPoint{};
    const bool limited = next && pushing::share_of_limit(shape, system, *frame, point) > 1;
    if (step > pushing::corner_step && (!next || limited || next->stiffness != state.stiffness)) {
      step = std::max(step / 4, pushing::corner_step);
      continue;
    }
    if (!next) return {std::move(found.points), PushoverEnd::unconverged};
    statics.commit(*next);
    found.points.push_back(point);
    greatest = std::max(greatest, point.load);
    if (limited) return {std::move(found.points), PushoverEnd::limit};
    if (point.load < greatest / 2) return {std::move(found.points), PushoverEnd::weakened};
    trend = next->stiffness == state.stiffness ? pushing::Vector((next->q - state.q) / advance) : trend;
    state = *next;
    step = std::min(2 * step, pushing::longest_step);
  }
  return found;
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
  return pushover.end == PushoverEnd::far_enough ? HUGE_VAL : over_yield(displacements.back());
}

}  // namespace eccentra
