#include "engine/mechanics/static_path.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/inelastic/frame_equations.hpp"

namespace eccentra {
namespace {
namespace static_path {

using Vector = Eigen::VectorXd;

constexpr double negligible = 1e-8;  // of the largest rate, or of the forces
constexpr double least_jump = 1e-5;  // of a force at first yield
constexpr double hair = 1e-11;       // of a deformation at first yield
constexpr double same_place = 1e-7;  // the same
constexpr int most_iterations = 200;

// A spring is tied with another that has reached a corner if its force is this near its own corner's, and its
// deformation too.
constexpr double tied_force = 1e-5;
constexpr double tied_deformation = 5e-3;

/// With every spring elastic, and with P-delta.
std::vector<Eigen::MatrixXd> elastic_blocks(const InelasticShape& shape, const InelasticSystem& system,
                                            const YieldingModes& frame, const PushoverLoads& loads) {
  std::vector<Eigen::MatrixXd> blocks(loads.stiffness.empty() ? shape.storeys() : 0, Eigen::Matrix3d::Zero());
  for (const std::vector<double>& given : loads.stiffness) {
    const auto size = static_cast<Eigen::Index>(3 * shape.storeys() / loads.stiffness.size());
    blocks.emplace_back(Eigen::Map<const Eigen::MatrixXd>(given.data(), size, size));
  }
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    const auto at = static_cast<Eigen::Index>(blocks.size() > 1 ? 0 : 3 * s);
    auto own = blocks[blocks.size() > 1 ? s : 0].block<3, 3>(at, at);
    own.diagonal() -= Eigen::Vector3d(frame.storeys[s].gravity.data());
    for (std::size_t j = shape.first_spring(s); loads.stiffness.empty() && j < shape.first_spring(s + 1);
         ++j) {
      const Eigen::Vector3d line(frame.lines[j].data());
      own += system.springs[j].stiffness * line * line.transpose();
    }
  }
  return blocks;
}

/// Gives the blocks a diagonal of 1. So too a coordinate that nothing resists, and so nothing moves.
/// @param scale  Receives the size of each new unit.
std::vector<Eigen::MatrixXd> balanced(std::vector<Eigen::MatrixXd> blocks, Vector& scale) {
  Eigen::Index first = 0;
  for (Eigen::MatrixXd& block : blocks) {
    auto own = scale.segment(first, block.rows());
    own = (block.diagonal().array() > 0).select(block.diagonal().array().rsqrt(), 1.0);
    block = own.asDiagonal() * block * own.asDiagonal();
    block.diagonal().setOnes();
    first += block.rows();
  }
  return blocks;
}

/// The same with frames. A stiffness that is given has them condensed.
Eigen::SparseMatrix<double> balanced_with_frames(const std::vector<Eigen::MatrixXd>& blocks,
                                                 const HingedStatics& statics, const Frames* condensed,
                                                 Vector& scale) {
  const auto size = static_cast<Eigen::Index>(blocks.size()) * blocks.front().rows();
  Eigen::MatrixXd storeys = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index b = 0, each = blocks.front().rows(); b * each < size; ++b)
    storeys.block(b * each, b * each, each, each) = blocks[b];
  if (condensed != nullptr) storeys -= condensed_stiffness(*condensed, 3);
  Eigen::SparseMatrix<double> whole = storeys.sparseView();
  whole.conservativeResize(scale.size(), scale.size());
  whole += statics.stiffness;
  const Vector diagonal = whole.diagonal();
  scale = (diagonal.array() > 0).select(diagonal.array().rsqrt(), 1.0);
  whole = Eigen::SparseMatrix<double>(scale.asDiagonal() * whole * scale.asDiagonal());
  for (Eigen::Index i = 0; i < scale.size(); ++i) whole.coeffRef(i, i) = 1;
  whole.makeCompressed();
  return whole;
}

TangentStiffness elastic_tangent(const InelasticShape& shape, const InelasticSystem& system,
                                 const YieldingModes& frame, const PushoverLoads& loads,
                                 const std::optional<HingedStatics>& frames, Vector& scale) {
  std::vector<Eigen::MatrixXd> blocks = elastic_blocks(shape, system, frame, loads);
  if (!frames) return TangentStiffness(balanced(std::move(blocks), scale));
  return TangentStiffness(
      balanced_with_frames(blocks, *frames, loads.stiffness.empty() ? nullptr : frame.frames.get(), scale));
}

}  // namespace static_path
}  // namespace

double StaticPath::Spring::gain_in_turning() {
  if (std::isnan(back_slope)) {
    // A corner that it has only reached must stay ahead of the rule.
    if (std::abs(deformation - corner) < static_path::hair) deformation = corner - sense * static_path::hair;
    if ((deformation - rule.deformation()) * sense > 0) rule.move(deformation);
    back_slope = rule.slope(-sense);
  }
  return reverses ? slope - back_slope : back_slope - slope;
}

StaticPath::StaticPath(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
                       const PushoverLoads& loads)
    : StaticPath(shape, system, frame, loads,
                 frame.frames ? std::optional<HingedStatics>(*frame.frames) : std::nullopt) {}

StaticPath::StaticPath(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
                       const PushoverLoads& loads, const std::optional<HingedStatics>& frames)
    : storeys_(shape.storeys()),
      scale_(frames ? frames->stiffness.rows() : static_cast<Eigen::Index>(3 * storeys_)),
      pattern_(Eigen::VectorXd::Zero(scale_.size())),
      tangent_(static_path::elastic_tangent(shape, system, frame, loads, frames, scale_)),
      position_(pattern_),
      resistance_(position_) {
  for (std::size_t s = 0; s < storeys_; ++s) {
    const auto first = static_cast<Eigen::Index>(3 * s);
    pattern_.segment<3>(first) =
        scale_.segment<3>(first).cwiseProduct(Eigen::Vector3d(loads.pattern[s].data()));
    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
      const FloorSpring& own = system.springs[j];
      const FloorVector& along = frame.lines[j];
      auto [line, at_rest] =
          frames && frame.is_hinge(j)
              ? frames->hinges.at(j)
              : HingedStatics::Hinge{{{{first, along[0]}, {first + 1, along[1]}, {first + 2, along[2]}}}};
      for (auto& [unknown, factor] : line.terms) factor = scale_[unknown] * factor / own.yield;
      springs_.push_back({PushedSpring(shape.rule(j).hysteresis, system.law(j)), s, std::move(line),
                          own.stiffness * own.yield * own.yield, at_rest});
      if (at_rest != 0) springs_.back().rule.move(at_rest);
    }
  }
  elastic_compliance_ = pattern_.dot(tangent_.solve(pattern_));
  choose_course(true);
}

std::vector<FloorVector> StaticPath::unscaled(const Eigen::VectorXd& motion) const {
  std::vector<FloorVector> found(storeys_);
  for (Eigen::Index i = 0; i < static_cast<Eigen::Index>(3 * storeys_); ++i)
    found[static_cast<std::size_t>(i / 3)][static_cast<std::size_t>(i % 3)] = scale_[i] * motion[i];
  return found;
}

std::vector<double> StaticPath::deformations() const {
  std::vector<double> found(springs_.size());
  std::ranges::transform(springs_, found.begin(),
                         [&](const Spring& one) { return one.at_rest + one.along(position_); });
  return found;
}

std::vector<double> StaticPath::deformation_rates() const {
  std::vector<double> found(springs_.size());
  std::ranges::transform(springs_, found.begin(), [&](const Spring& one) { return one.along(rate_); });
  return found;
}

StaticPath::Corner StaticPath::next_corner() const {
  Corner next;
  for (std::size_t j = 0; j < springs_.size(); ++j) {
    const Spring& spring = springs_[j];
    if (spring.rate == 0) continue;
    if (const double step = (spring.corner - spring.deformation) / spring.rate; step < next.step)
      next = {step, j};
  }
  next.step = std::max(next.step, 0.0);
  return next;
}

void StaticPath::advance(double step) {
  if (step == 0) return;
  position_ += step * rate_;
  resistance_ += step * resistance_rate_;
  for (Spring& spring : springs_) {
    if (spring.rate == 0) continue;
    const double moved = spring.deformation + step * spring.rate;
    spring.deformation = (moved - spring.corner) * spring.sense > 0 ? spring.corner : moved;
    spring.force += step * spring.rate * spring.slope;
    spring.back_slope = NAN;
  }
}

void StaticPath::reverse(Spring& spring) {
  if (const double gain = spring.gain_in_turning(); gain != 0) tangent_.add(spring.line, gain * spring.work);
  spring.reverses = !spring.reverses;
}

bool StaticPath::pass_corner(Spring& spring) {
  const double expected = spring.rule.force() + spring.slope * (spring.corner - spring.rule.deformation());
  do {
    spring.deformation = spring.corner;
    spring.rule.move(spring.deformation);
    spring.corner = spring.rule.corner(spring.sense);
  } while (std::abs(spring.corner - spring.deformation) < static_path::same_place);
  const double before = std::exchange(spring.slope, spring.rule.slope(spring.sense));
  tangent_.add(spring.line, (spring.slope - before) * spring.work);
  spring.back_slope = NAN;
  if (std::abs(spring.rule.force() - expected) < static_path::least_jump) return false;
  for (const auto& [unknown, factor] : spring.line.terms)
    resistance_[unknown] += (spring.rule.force() - spring.force) * spring.work * factor;
  spring.force = spring.rule.force();
  return true;
}

void StaticPath::pass_corners(std::span<const std::size_t> springs) {
  bool jumped = false;
  for (const std::size_t j : springs) jumped = pass_corner(springs_[j]) || jumped;
  choose_course(jumped || course_ != Course::pushed);
}

std::vector<std::vector<std::size_t>> StaticPath::tied_springs() const {
  std::vector<std::vector<std::size_t>> storeys;
  for (std::size_t j = 0; j < springs_.size(); ++j) {
    const Spring& spring = springs_[j];
    const double distance = std::abs(spring.corner - spring.deformation);
    if (spring.rate == 0 || distance > static_path::tied_deformation ||
        distance * std::abs(spring.slope) > static_path::tied_force)
      continue;
    if (storeys.empty() || springs_[storeys.back().back()].storey != spring.storey) storeys.emplace_back();
    storeys.back().push_back(j);
  }
  return storeys;
}

bool StaticPath::rises() const {
  return !tangent_.softens() &&
         elastic_compliance_ > 10 * static_path::negligible * pattern_.dot(tangent_.solve(pattern_));
}

void StaticPath::turn(std::size_t spring, Ties ties) {
  if (course_ != Course::pushed) return pass_corners({&spring, 1});
  const bool rose = rises();
  const Spring before = springs_[spring];
  const Eigen::VectorXd resistance = resistance_;
  if (!pass_corner(springs_[spring]) && (!rose || rises())) return choose_course(false);
  tangent_.add(before.line, (before.slope - springs_[spring].slope) * before.work);
  springs_[spring] = before;
  resistance_ = resistance;

  // Storeys that soften together are in unstable balance: one goes on, and the others unload.
  std::optional<StaticPath> chosen;
  double steepest = HUGE_VAL;
  for (const std::vector<std::size_t>& storey : tied_springs()) {
    StaticPath trial = *this;
    trial.pass_corners(storey);
    const bool jumps = trial.course_ != Course::pushed;
    const double slope = jumps ? 0 : trial.load_rate() * elastic_compliance_;
    if (trial.course_ == Course::lost || slope > 10 * static_path::negligible ||
        slope > steepest - static_path::negligible - 1e-3 * std::abs(slope))
      continue;
    steepest = slope;
    chosen = std::move(trial);
    if (ties == Ties::lowest) break;
  }
  if (!chosen) return pass_corners({&spring, 1});
  *this = std::move(*chosen);
}

void StaticPath::choose_course(bool jumped) {
  const Eigen::VectorXd imbalance = resistance_ - load() * pattern_;
  const bool settles = jumped && imbalance.norm() > static_path::negligible * position_.norm();
  if (jumped)
    rate_ = settles ? Eigen::VectorXd(0 * pattern_) : Eigen::VectorXd(pattern_ / pattern_.squaredNorm());
  for (Spring& spring : springs_)
    if (jumped && spring.along(rate_) * spring.heading() < 0) reverse(spring);
  course_ = settles ? find_stable_rate(imbalance, 0) : find_stable_rate(0 * imbalance, 1);
  resistance_rate_ = tangent_.times(rate_);

  double largest = 0;
  for (Spring& spring : springs_) largest = std::max(largest, std::abs(spring.rate = spring.along(rate_)));
  for (Spring& spring : springs_) {
    if (std::exchange(spring.reverses, false)) {
      std::swap(spring.slope, spring.back_slope);
      spring.sense = -spring.sense;
      spring.corner = NAN;
    }
    if (spring.rate * spring.sense <= static_path::negligible * largest) spring.rate = 0;
    if (spring.rate != 0 && std::isnan(spring.corner)) spring.corner = spring.rule.corner(spring.sense);
  }
}

// The stable rate v is a least value of  imbalance . v + v . K v / 2,  given that  pattern . v = push,  where
// each spring's slope in K depends on which way v moves it. Every move below lowers that value.
StaticPath::Course StaticPath::find_stable_rate(const Eigen::VectorXd& imbalance, double push) {
  using static_path::Vector;
  for (int iteration = 0; iteration < static_path::most_iterations; ++iteration) {
    const Vector gradient = imbalance + tangent_.times(rate_);
    Vector direction;
    if (std::optional<Vector> unstable = tangent_.unstable_motion(pattern_)) {
      direction = gradient.dot(*unstable) > 0 ? Vector(-*unstable) : *unstable;
    } else {
      const Vector response = tangent_.solve(pattern_);
      const Vector release = push == 0 ? tangent_.solve(imbalance) : imbalance;
      const Vector least = response * ((push + pattern_.dot(release)) / pattern_.dot(response)) - release;
      double largest = 0;
      for (const Spring& spring : springs_) largest = std::max(largest, std::abs(spring.along(least)));
      const auto turns = [&](const Spring& spring) {
        return spring.along(least) * spring.heading() < -static_path::negligible * largest;
      };
      if (std::ranges::none_of(
              springs_, [&](Spring& spring) { return turns(spring) && spring.gain_in_turning() != 0; })) {
        for (Spring& spring : springs_)
          if (turns(spring)) reverse(spring);
        rate_ = least;
        return push == 0 ? Course::settling : Course::pushed;
      }
      direction = least - rate_;
    }
    if (!descend(direction, gradient.dot(direction), direction.dot(tangent_.times(direction)))) {
      rate_ = direction;
      return Course::running;
    }
  }
  return Course::lost;
}

/// Moves the rate to the first least value on a line, reversing the springs that it turns on the way.
/// @return False if there is none.
bool StaticPath::descend(const Eigen::VectorXd& direction, double slope, double curvature) {
  double largest = 0;
  for (const Spring& spring : springs_) largest = std::max(largest, std::abs(spring.along(direction)));
  std::vector<std::pair<double, Spring*>> reversals;
  for (Spring& spring : springs_)
    if (const double change = spring.along(direction);
        change * spring.heading() < -1e-3 * static_path::negligible * largest)
      reversals.emplace_back(std::max(0.0, -spring.along(rate_) / change), &spring);
  std::ranges::sort(reversals);
  double reached = 0;
  for (const auto& [at, spring] : reversals) {
    if (at > reached && curvature > 0 && slope + curvature * (at - reached) > 0) break;
    slope += curvature * (at - reached);
    reached = at;
    curvature += spring->gain_in_turning() * spring->work * std::pow(spring->along(direction), 2);
    reverse(*spring);
  }
  if (!(curvature > 0)) return false;
  rate_ += (reached + std::max(0.0, -slope / curvature)) * direction;
  return true;
}

}  // namespace eccentra
