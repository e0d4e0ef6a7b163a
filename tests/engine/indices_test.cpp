// Ohami and Murakami's closed forms, against sums over the modes of the plan model.

#include "engine/indices/indices.hpp"

#include <cmath>
#include <random>

#include "engine/buildings/modal_response.hpp"
#include "engine/indices/contours.hpp"
#include "engine/released/families.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra {
namespace {

TEST_CASE("the closed forms are the CQC sum with equal spectral values") {
  const double gyration = std::sqrt(2.0 / 3);  // of a square floor, in half-widths
  const auto plan =
      make_model("plan", {{{"eccentric", "stiffness"}, {"frequency_ratio_about", "mass-centre"}}});
  std::mt19937 random(11);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 400; ++trial) {
    const IndexPoint point{between(0.002, trial % 2 == 0 ? 0.05 : 0.5),
                           trial % 10 == 0 ? 1 : (trial % 2 == 0 ? between(0.9, 1.1) : between(0.6, 2)),
                           between(0.005, 0.05)};
    CAPTURE(point.eccentricity, point.frequency_ratio, point.damping);
    const Grid grid{{{{}, {point.damping}},
                     {{}, {1}},
                     {{}, {point.eccentricity * gyration}},
                     {{}, {point.frequency_ratio}}}};
    const ModalBatch system = plan->systems(grid, 0, 1);
    const Indices indices = indices_at(point);
    const std::array closed{indices.displacement(-1 / gyration), indices.displacement(1 / gyration),
                            indices.displacement(point.eccentricity), indices.twist() / gyration};

    const std::vector<double> cqc =
        combine_modes(ModalRule::cqc, system.frequency, point.damping, system.weight);
    const double low = std::pow(system.frequency[0], 2);
    const double high = std::pow(system.frequency[1], 2);
    const double correlation = 1 / (1 + std::pow((high - low) / (high + low) / (2 * point.damping), 2));
    CHECK(indices.correlation() == Approx(correlation).epsilon(1e-9));
    for (std::size_t k = 0; k < closed.size(); ++k) {
      const double a = system.weight[2 * k];
      const double b = system.weight[2 * k + 1];
      CHECK(closed[k] == Approx(std::sqrt(a * a + b * b + 2 * correlation * a * b)).epsilon(1e-8));
      CHECK(closed[k] == Approx(cqc[k]).epsilon(0.005));  // eq 24 only approximates the correlation
    }
    if (point.frequency_ratio != 1)
      CHECK((cqc[0] > cqc[1]) == (indices.swinging_edge() == SwingingEdge::flexible));

    const double twist = system.weight[6] / low + system.weight[7] / high;
    CHECK(static_twist(point) == Approx(twist * gyration * std::pow(2 * std::acos(-1.0), 2)).epsilon(1e-8));
    const IndexPoint recovered = index_point(plan->section(grid, 0), point.damping);
    CHECK(recovered.eccentricity == Approx(point.eccentricity));
    CHECK(recovered.frequency_ratio == Approx(point.frequency_ratio));
  }
}

TEST_CASE("the indices hold at their limits") {
  CHECK(indices_at({0, 1, 0}).twist() == 0);
  CHECK(indices_at({0, 1, 0}).displacement(1.5) == 1);
  CHECK(indices_at({0, 0.7, 0.05}).swinging_edge() == SwingingEdge::neither);
  CHECK(indices_at({1e-6, 1, 0}).twist() == Approx(std::sqrt(0.5)));
  CHECK(Indices{1.3, HUGE_VAL}.displacement(1.3) == Approx(std::sqrt(1 + 0.5 * 1.3 * 1.3)));  // eq 40
}

TEST_CASE("contours are whole lines on the level") {
  Surface surface;
  for (int i = 0; i <= 80; ++i) surface.x.push_back(i / 20.0 - 2);
  for (int i = 0; i <= 60; ++i) surface.y.push_back(i / 20.0 - 1.5);
  for (const double x : surface.x)
    for (const double y : surface.y) surface.values.push_back(x * x + y * y);
  const double radius = GENERATE(1.01, 1.8);
  const Polylines lines = contour(surface, radius * radius);
  int pieces = 0;
  double length = 0;
  for (std::size_t i = 0; i < lines.x.size(); ++i) {
    if (std::isnan(lines.x[i])) {
      ++pieces;
      continue;
    }
    CHECK(std::hypot(lines.x[i], lines.y[i]) == Approx(radius).margin(1e-3));
    if (!std::isnan(lines.x[i + 1]))
      length += std::hypot(lines.x[i + 1] - lines.x[i], lines.y[i + 1] - lines.y[i]);
  }
  CHECK(pieces == (radius < 1.5 ? 1 : 2));
  CHECK(length == Approx(4 * radius * std::asin(std::min(1.0, 1.5 / radius))).epsilon(2e-3));
}

}  // namespace
}  // namespace eccentra
