// Each hysteresis rule alone, along prescribed paths. Deformations and forces are in units of first yield.

#include <cmath>
#include <random>

#include "kernels/inelastic/system.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {
namespace one_spring {

#define FUNCTION inline
#define UNROLL
using lanes = double;
using std::fabs, std::fma, std::fmax, std::fmin, std::pow;  // NOLINT(misc-unused-using-decls)
double spread(double value) { return value; }
double choose(bool test, double yes, double no) { return test ? yes : no; }
bool any_lane(bool test) { return test; }
// clang-format off
#include "kernels/inelastic/source/state.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
// clang-format on
#undef FUNCTION
#undef UNROLL

}  // namespace one_spring

class PushedSpring {
 public:
  PushedSpring(Hysteresis rule, double hardening, double degradation)
      : rule_(static_cast<one_spring::Rule>(rule)), softening_(1 - hardening), degradation_(degradation) {
    one_spring::start_spring(&state_, rule_);
  }

  /// The force at a deformation that is not kept.
  double tried(double x) {
    one_spring::try_spring(&state_, rule_, x, softening_);
    return x - state_.trial_offset;
  }

  /// The force after moving there in equal steps.
  double to(double x, int steps = 1) {
    const double from = state_.deformation;
    for (int step = 1; step <= steps; ++step) {
      tried(std::lerp(from, x, static_cast<double>(step) / steps));
      one_spring::commit_spring(&state_, rule_, softening_, degradation_);
    }
    return state_.deformation - state_.offset;
  }

  double dissipated() const { return state_.twice_dissipated / 2; }

 private:
  one_spring::Rule rule_;
  double softening_;
  double degradation_;
  one_spring::Element state_{};
};

Approx near(double value) { return Approx(value).epsilon(0).margin(1e-11); }

}  // namespace

TEST_CASE("a bilinear spring follows its parallelogram") {
  const int steps = GENERATE(1, 37);
  PushedSpring spring(Hysteresis::bilinear, 0.1, 0);
  CHECK(spring.to(3, steps) == near(1.2));
  CHECK(spring.to(2, steps) == near(0.2));
  CHECK(spring.to(1, steps) == near(-0.8));  // the elastic range is still 2 wide
  CHECK(spring.to(-3, steps) == near(-1.2));
  CHECK(spring.to(0, steps) == near(0.9));
}

TEST_CASE("an elastoplastic cycle dissipates the area of its loop") {
  PushedSpring spring(Hysteresis::bilinear, 0, 0);
  for (const double x : {1, 3}) spring.to(x);
  CHECK(spring.dissipated() == near(2));
  for (const double x : {1, -3, -1, 3}) spring.to(x);
  CHECK(spring.dissipated() == near(2 + 8));
}

TEST_CASE("a peak-oriented spring unloads softly and heads for its furthest point") {
  const int steps = GENERATE(1, 37);
  PushedSpring spring(Hysteresis::peak_oriented, 0, 0.5);
  CHECK(spring.to(4, steps) == near(1));
  CHECK(spring.to(3, steps) == near(0.5));       // at a slope of 4^-0.5
  CHECK(spring.to(3.5, steps) == near(0.75));    // back up the same line
  CHECK(spring.to(0.5, steps) == near(-0.5));    // from (2, 0) towards (-1, -1)
  CHECK(spring.to(0.75, steps) == near(-0.25));  // that side has not yielded, so it unloads at a slope of 1
  CHECK(spring.to(2.5, steps) == near(0.5));     // from (1, 0) towards (4, 1)
  CHECK(spring.to(5, steps) == near(1));
}

TEST_CASE("a peak-oriented spring never unloads below its secant") {
  PushedSpring spring(Hysteresis::peak_oriented, 0.5, 0.9);
  CHECK(spring.to(9) == near(5));
  CHECK(spring.to(4.5) == near(2.5));
}

TEST_CASE("every rule is elastic until it yields, symmetric, and unmoved by trials or by the size of steps") {
  const HysteresisRule rule = GENERATE(from_range(hysteresis_rules));
  CAPTURE(rule.spelling);
  PushedSpring fresh(rule.hysteresis, 0.05, 0.4);
  for (const double x : {0.5, -0.9, 1.0, -1.0}) CHECK(fresh.to(x) == near(x));
  CHECK(fresh.to(5) == near(1.2));

  std::mt19937 random(1);
  std::uniform_real_distribution<double> anywhere(-1, 1);
  PushedSpring plain(rule.hysteresis, 0.05, 0.4);
  PushedSpring mirrored = plain;
  PushedSpring probed = plain;
  PushedSpring fine = plain;
  for (int turn = 0; turn < 200; ++turn) {
    const double x = anywhere(random) * (1 + turn / 25.0);
    const double force = plain.to(x);
    probed.tried(20 * anywhere(random));
    CHECK(probed.to(x) == force);
    CHECK(mirrored.to(-x) == near(-force));
    CHECK(fine.to(x, 50) == near(force));
    CHECK(fine.dissipated() > -1e-11);
  }
}

}  // namespace eccentra::test
