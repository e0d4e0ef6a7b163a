// The rectangular plan, against the disc and against matrices written out from its description.

#include <cmath>
#include <map>
#include <numbers>
#include <random>

#include "engine/released/families.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra {
namespace {

struct OnePlan {
  std::shared_ptr<const Model> model;
  Grid grid;

  OnePlan(const std::string& kind, const ModelOptions& options, std::map<std::string, double> point) {
    point.insert({{"damping", 0.05}, {"period", 2 * std::numbers::pi}});
    ModelSetup setup{options};
    for (const auto& entry : point) setup.axes.push_back(entry.first);
    model = make_model(kind, setup);
    for (const Quantity& axis : model->axes()) grid.axes.push_back({axis, {point.at(axis.name)}});
    model->complete(grid);
  }

  /// An output's steady response to a unit harmonic a_g, without damping and with its sign reversed.
  double harmonic(std::size_t output, double frequency) const {
    const ModalBatch system = model->systems(grid, 0, 1);
    double sum = 0;
    for (std::size_t m = 0; m < system.modes; ++m)
      sum += system.weight[output * system.modes + m] /
             (std::pow(system.frequency[m], 2) - frequency * frequency);
    return sum;
  }
};

TEST_CASE("a plan with the disc's radius of gyration is the disc") {
  const double e = GENERATE(0.0, 0.1, 0.42);
  const double ratio = GENERATE(0.6, 1.0, 1.7);
  const OnePlan disc("disc", {}, {{"eccentricity", e}, {"frequency_ratio", ratio}});
  std::map<std::string, double> point{
      {"eccentricity", e}, {"frequency_ratio", ratio}, {"aspect_ratio", std::sqrt(0.5)}};
  if (GENERATE(false, true)) point["angle"] = 0;  // which takes the path with three modes
  const OnePlan plan("plan", {}, point);
  for (const double frequency : {0.0, 0.5, 0.93, 2.5})
    for (std::size_t output = 0; output < 4; ++output)
      CHECK(plan.harmonic(output, frequency) == Approx(disc.harmonic(output, frequency)).margin(1e-10));
  const Section section = plan.model->section(plan.grid, 0);
  const Section expected = disc.model->section(disc.grid, 0);
  CHECK(section.torsional_square == Approx(expected.torsional_square));
  CHECK(section.gyration_square == Approx(expected.gyration_square));
  CHECK(section.frequency_ratio == Approx(ratio));
}

TEST_CASE("a plan obeys the equations about its mass centre, under every convention") {
  const std::string eccentric = GENERATE("mass", "stiffness");
  const std::string about = GENERATE("stiffness-centre", "mass-centre", "mixed");
  const bool two_way = GENERATE(false, true);
  std::mt19937 random(7);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 20; ++trial) {
    const double depth = between(0.4, 2);
    const double ratio = between(1.1, 2);
    const double ex = between(0, 0.3);
    const double cross = two_way ? between(0, 0.2) : 0;
    const double kx = two_way ? between(0.5, 2) : 1;
    const double angle = two_way ? between(-180, 180) : 0;
    std::map<std::string, double> point{
        {"eccentricity", ex}, {"frequency_ratio", ratio}, {"aspect_ratio", depth}};
    if (two_way) point.insert({{"cross_eccentricity", cross}, {"stiffness_ratio", kx}, {"angle", angle}});
    const OnePlan plan("plan", {{"eccentric", eccentric}, {"frequency_ratio_about", about}}, point);

    const double ey = cross * depth;
    const double shift = ex * ex + ey * ey;
    const double inertia = (4 + 4 * depth * depth) / 12 - (eccentric == "mass" ? shift : 0);
    double torsional = ratio * ratio * (about == "stiffness-centre" ? inertia + shift : inertia);
    if (about != "mass-centre") torsional += ex * ex + kx * ey * ey;

    // The centre of stiffness lies at (-ex, -ey). Eliminate the two translations.
    const double w2 = std::pow(between(0.1, 0.6), 2);
    const double fx = -std::sin(angle * std::numbers::pi / 180);
    const double fy = std::cos(angle * std::numbers::pi / 180);
    const double rotation =
        (ex * fy / (1 - w2) - kx * ey * fx / (kx - w2)) /
        (torsional - w2 * inertia - ex * ex / (1 - w2) - std::pow(kx * ey, 2) / (kx - w2));
    const double x = (fx - kx * ey * rotation) / (kx - w2);
    const double y = (fy + ex * rotation) / (1 - w2);
    const double middle_x = eccentric == "mass" ? -ex : 0;
    const double middle_y = eccentric == "mass" ? -ey : 0;
    const std::vector expected{
        y + (middle_x + 1) * rotation,     y + (middle_x - 1) * rotation,     y - ex * rotation, rotation,
        x - (middle_y + depth) * rotation, x - (middle_y - depth) * rotation, fy / (1 - w2)};
    REQUIRE(plan.model->outputs().size() == (two_way ? 7 : 4));
    for (std::size_t output = 0; output < plan.model->outputs().size(); ++output)
      CHECK(plan.harmonic(output, std::sqrt(w2)) == Approx(expected[output]).epsilon(1e-8).margin(1e-10));
  }
}

TEST_CASE("a grid that holds an impossible plan is refused") {
  CHECK_THROWS_WITH(OnePlan("plan", {}, {{"eccentricity", 0.9}, {"frequency_ratio", 1}}),
                    has_text("no inertia"));
  CHECK_THROWS_WITH(OnePlan("plan", {{"frequency_ratio_about", "mass-centre"}, {"eccentric", "stiffness"}},
                            {{"eccentricity", 0.6}, {"frequency_ratio", 0.7}}),
                    has_text("above 0.7348"));
  CHECK_THROWS_WITH(make_model("plan", {{{"eccentric", "mas"}}}), has_text("did you mean 'mass'"));
  CHECK_THROWS_WITH(make_model("disc", {{{"eccentric", "mass"}}}), has_text("no option"));
}

}  // namespace
}  // namespace eccentra
