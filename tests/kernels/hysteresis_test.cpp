// Each hysteresis rule alone, along prescribed paths. Deformations and forces are in units of first yield.

#include <cmath>
#include <random>

#include "kernels/inelastic/pushed_spring.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

class WalkedSpring : public PushedSpring {
 public:
  WalkedSpring(Hysteresis rule, double hardening, double degradation, const Deterioration& deterioration = {})
      : PushedSpring(rule, {hardening, degradation, deterioration}) {}

  /// The force after moving there in equal steps.
  double to(double x, int steps = 1) {
    double force = 0;
    for (int step = 1; step <= steps; ++step)
      force = move(std::lerp(at_, x, static_cast<double>(step) / steps)).force;
    at_ = x;
    return force;
  }

 private:
  double at_ = 0;
};

Approx near(double value) { return Approx(value).epsilon(0).margin(1e-11); }

}  // namespace

TEST_CASE("a bilinear spring follows its parallelogram") {
  const int steps = GENERATE(1, 37);
  WalkedSpring spring(Hysteresis::bilinear, 0.1, 0);
  CHECK(spring.to(3, steps) == near(1.2));
  CHECK(spring.to(2, steps) == near(0.2));
  CHECK(spring.to(1, steps) == near(-0.8));  // the elastic range is still 2 wide
  CHECK(spring.to(-3, steps) == near(-1.2));
  CHECK(spring.to(0, steps) == near(0.9));
}

TEST_CASE("an elastoplastic cycle dissipates the area of its loop") {
  WalkedSpring spring(Hysteresis::bilinear, 0, 0);
  spring.to(3);
  CHECK(spring.dissipated() == near(2));
  for (const double x : {-3, 3}) spring.to(x);
  CHECK(spring.dissipated() == near(2 + 8));
}

TEST_CASE("a peak-oriented spring unloads softly and heads for its furthest point") {
  const int steps = GENERATE(1, 37);
  WalkedSpring spring(Hysteresis::peak_oriented, 0, 0.5);
  CHECK(spring.to(4, steps) == near(1));
  CHECK(spring.to(3, steps) == near(0.5));       // at a slope of 4^-0.5
  CHECK(spring.to(3.5, steps) == near(0.75));    // back up the same line
  CHECK(spring.to(0.5, steps) == near(-0.5));    // from (2, 0) towards (-1, -1)
  CHECK(spring.to(0.75, steps) == near(-0.25));  // that side has not yielded, so it unloads at a slope of 1
  CHECK(spring.to(2.5, steps) == near(0.5));     // from (1, 0) towards (4, 1)
  CHECK(spring.to(5, steps) == near(1));
}

TEST_CASE("a peak-oriented spring never unloads below its secant") {
  WalkedSpring spring(Hysteresis::peak_oriented, 0.5, 0.9);
  CHECK(spring.to(9) == near(5));
  CHECK(spring.to(4.5) == near(2.5));
}

TEST_CASE("the deteriorating rules give OpenSees's forces at the peaks of growing cycles") {
  // IMKPeakOriented and IMKBilin of OpenSeesPy 3.7.1.2, whose spring yields at a force of 100.
  const auto [rule, capacity, forces] = GENERATE(table<Hysteresis, double, std::vector<double>>(
      {{Hysteresis::imk_peak_oriented,
        50,
        {105, -104.125, 107.909, -105.663, 82.247, -76.956, 51.637, -47.242}},
       {Hysteresis::imk_bilinear, 50, {105, -104.125, 108.117, -106.143, 83.678, -80.077, 58.252, -54.528}},
       {Hysteresis::imk_peak_oriented, 1e11, {105, -105, 110, -110, 88, -88, 66, -66}}}));
  WalkedSpring spring(rule, 0.1, 0, {2, 5, 0.1, 8, {capacity, capacity, capacity, capacity}});
  std::size_t peak = 0;
  for (const double reach : {1.5, 2.0, 3.0, 4.0})
    for (const double x : {reach, -reach})
      CHECK(100 * spring.to(x, 200) == Approx(forces[peak++]).margin(2e-3));
}

TEST_CASE("a deteriorating spring falls to its residual force, and breaks") {
  const auto rule = GENERATE(Hysteresis::imk_peak_oriented, Hysteresis::imk_bilinear);
  WalkedSpring spring(rule, 0.1, 0, {3, 6, 0.2, 12});
  CHECK(spring.to(6, 10) == near(0.6));
  CHECK(spring.to(11.9, 10) == near(0.2));
  CHECK_FALSE(spring.tried(11.95).failed);
  CHECK(spring.tried(12.1).failed);
  CHECK(spring.to(12.1) == near(0));
  CHECK(spring.to(5, 10) == near(rule == Hysteresis::imk_bilinear ? -0.2 : 0));
}

TEST_CASE("every rule is elastic until it yields, symmetric, and unmoved by trials or by the size of steps") {
  const HysteresisRule rule = GENERATE(from_range(hysteresis_rules));
  CAPTURE(rule.spelling);
  WalkedSpring fresh(rule.hysteresis, 0.05, 0.4);
  for (const double x : {0.5, -0.9, 1.0, -1.0}) CHECK(fresh.to(x) == near(x));
  CHECK(fresh.to(5) == near(1.2));

  std::mt19937 random(1);
  std::uniform_real_distribution<double> anywhere(-1, 1);
  WalkedSpring plain(rule.hysteresis, 0.05, 0.4);
  WalkedSpring mirrored = plain;
  WalkedSpring probed = plain;
  WalkedSpring fine = plain;
  for (int turn = 0; turn < 200; ++turn) {
    const double x = anywhere(random) * (1 + turn / 25.0);
    const double force = plain.to(x);
    probed.tried(20 * anywhere(random));
    CHECK(probed.to(x) == force);
    CHECK(mirrored.to(-x) == near(-force));
    CHECK(fine.to(x, 50) == Approx(force).margin(1e-10));
    CHECK(fine.dissipated() > -1e-11);
  }
}

}  // namespace eccentra::test
