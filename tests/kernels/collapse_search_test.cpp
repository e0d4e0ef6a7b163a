// The choice of intensities, on systems whose collapses are laid down in advance.

#include "kernels/inelastic/collapse_search.hpp"

#include <cmath>
#include <functional>
#include <random>

#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

/// @param ending  Of an analysis at an intensity, in a pass.
InelasticResponse hunted(const CollapseQuery& query, double near,
                         const std::function<Outcome(double, int)>& ending) {
  CollapseHunt hunt(query, false);
  for (int round = 0; round < 200; ++round) {
    const std::vector<double> wanted = hunt.next();
    if (wanted.empty()) return hunt.result();
    for (const double intensity : wanted)
      hunt.record(intensity, {ending(intensity, hunt.pass()), hunt.pass(), intensity / near, 3 * intensity});
  }
  FAIL("the search does not end");
  return {};
}

Outcome falls_if(bool falls) { return falls ? Outcome::collapsed : Outcome::sound; }

}  // namespace

TEST_CASE("the first collapse is found below intensities at which the system stands again") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> share(0, 1);
  for (int trial = 0; trial < 300; ++trial) {
    const double first = 0.05 * std::pow(1000, share(random));
    const double recovers = first * (1.021 + 0.1 * share(random));
    const double last = recovers * (1 + 0.3 * share(random));
    const InelasticResponse found =
        hunted({}, first, [&](double x, int) { return falls_if(x >= last || (x >= first && x < recovers)); });
    CHECK(found.outcome == Outcome::collapsed);
    CHECK(found.capacity.value().standing < first);
    CHECK(found.capacity.value().intensity >= first);
    CHECK(std::log(found.capacity.value().intensity / first) <= found.error_estimate);
    CHECK(found.error_estimate < 0.01);
  }
}

TEST_CASE("a system that never falls is censored at the highest intensity") {
  const InelasticResponse found =
      hunted({.highest = 12, .curve_points = 4}, 100, [](double, int) { return Outcome::sound; });
  CHECK(found.outcome == Outcome::sound);
  CHECK(found.capacity == Capacity{12, 12, {9, 18, 27, 36}});
}

TEST_CASE("an analysis that does not converge is never a collapse") {
  const auto stalls = [](int passes) {
    return hunted({}, 5, [=](double x, int pass) {
      return x > 3 && x < 4 && pass < passes ? Outcome::unconverged : falls_if(x > 5);
    });
  };
  const InelasticResponse always = stalls(99);
  CHECK(always.outcome == Outcome::unconverged);
  CHECK(always.capacity.value().intensity <= 3);
  CHECK(always.capacity.value().intensity > 2.97);
  CHECK(stalls(1).outcome == Outcome::collapsed);
  CHECK(stalls(1).capacity.value().intensity == Approx(5).epsilon(0.01));
}

TEST_CASE("a capacity that moves with the step is sought again, and flagged if it never settles") {
  const InelasticResponse settles =
      hunted({}, 5, [](double x, int pass) { return falls_if(x > (pass == 0 ? 4.5 : 5)); });
  CHECK(settles.capacity.value().intensity == Approx(5).epsilon(0.01));
  CHECK(settles.error_estimate < 0.02);
  CHECK(hunted({}, 5, [](double x, int pass) { return falls_if(x > 5 - 0.4 * pass); }).error_estimate > 0.02);
}

}  // namespace eccentra::test
