#pragma once

// A yielding system's path under static loads of one pattern. Its springs are straight between corners, so
// the path is too.

#include <Eigen/Core>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "engine/mechanics/hinged_statics.hpp"
#include "engine/mechanics/pushover.hpp"
#include "engine/mechanics/tangent_stiffness.hpp"
#include "kernels/inelastic/pushed_spring.hpp"

namespace eccentra {

class StaticPath {
 public:
  /// What the path is doing on its present stretch.
  enum class Course {
    pushed,    ///< In equilibrium; a step of 1 adds 1 to the displacement that does work with the loads.
    settling,  ///< Out of balance, with that displacement held; a step of 1 restores the balance.
    running,   ///< Unstable, with that displacement held; only a corner can stop it.
    lost       ///< No stable way on was found.
  };

  struct Corner {
    double step = HUGE_VAL;
    std::size_t spring = 0;
  };

  /// At rest, and about to be pushed. The arguments are those of push_over().
  StaticPath(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
             const PushoverLoads& loads);

  Course course() const { return course_; }
  double load() const { return pattern_.dot(resistance_) / pattern_.squaredNorm(); }
  double displacement() const { return pattern_.dot(position_); }

  /// For a step of 1.
  double load_rate() const { return pattern_.dot(resistance_rate_) / pattern_.squaredNorm(); }

  /// Each storey's coordinates [m], and their change in a step of 1.
  std::vector<FloorVector> drifts() const { return unscaled(position_); }
  std::vector<FloorVector> drift_rates() const { return unscaled(rate_); }

  /// Each spring's deformation, in units of first yield, and its change in a step of 1.
  std::vector<double> deformations() const;
  std::vector<double> deformation_rates() const;

  Corner next_corner() const;

  /// @param step  No further than the next corner.
  void advance(double step);

  /// Takes a spring round the corner that it has reached, and finds the way on. If that breaks it or ends the
  /// rise of the load, and other storeys are as near a corner, `ties` chooses the storey that goes on.
  void turn(std::size_t spring, Ties ties);

  /// Finds the way on after a whole step of settling.
  void resume() { choose_course(true); }

 private:
  struct Spring {
    PushedSpring rule;  ///< Lags behind, at the last place where it was asked about its slopes.
    std::size_t storey = 0;
    SpringLine line;  ///< In units of first yield.
    double work = 0;  ///< Its stiffness, in those units.
    double at_rest = 0;
    double deformation = at_rest;
    double force = at_rest;
    double sense = 1;         ///< In which it last moved.
    double slope = 1;         ///< Going on so.
    double corner = NAN;      ///< The next one that way; NaN until it is needed.
    double back_slope = NAN;  ///< NaN until it is needed.
    bool reverses = false;    ///< The tangent has its back slope.
    double rate = 0;

    double along(const Eigen::VectorXd& motion) const { return line.along(motion); }
    double heading() const { return reverses ? -sense : sense; }

    /// What its slope would gain if it headed the other way.
    double gain_in_turning();
  };

  StaticPath(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
             const PushoverLoads& loads, const std::optional<HingedStatics>& frames);

  std::vector<FloorVector> unscaled(const Eigen::VectorXd& motion) const;
  void reverse(Spring& spring);

  /// @return Whether the spring's force jumps there.
  bool pass_corner(Spring& spring);

  /// The springs of each storey that are at a corner, to within what round-off and the last digits of a
  /// strength can do.
  std::vector<std::vector<std::size_t>> tied_springs() const;
  bool rises() const;
  void pass_corners(std::span<const std::size_t> springs);

  void choose_course(bool jumped);
  Course find_stable_rate(const Eigen::VectorXd& imbalance, double push);
  bool descend(const Eigen::VectorXd& direction, double slope, double curvature);

  std::size_t storeys_;
  /// Of each unknown. The vectors below are in units that make its elastic stiffness 1.
  Eigen::VectorXd scale_;
  Eigen::VectorXd pattern_;
  std::vector<Spring> springs_;
  TangentStiffness tangent_;
  double elastic_compliance_ = 0;
  Eigen::VectorXd position_;
  Eigen::VectorXd resistance_;
  Eigen::VectorXd rate_;
  Eigen::VectorXd resistance_rate_;
  Course course_ = Course::pushed;
};

}  // namespace eccentra
