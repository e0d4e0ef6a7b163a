// FEMA P695's tables, Baker's example, and how often the intervals cover the truth.

#include <cmath>
#include <numbers>
#include <random>

#include "engine/design/p695.hpp"
#include "engine/statistics/fragility.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

bool rounds_to(double value, double printed, double last_place = 0.01) {
  return std::abs(value - printed) <= last_place / 2;
}

/// Box and Muller's, since the library's normal distribution differs between platforms.
double seeded_normal(std::mt19937_64& random) {
  const auto uniform = [&] { return (static_cast<double>(random() >> 11U) + 0.5) * 0x1p-53; };
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

RecordDraws draws_of_events(const std::vector<int>& sizes, std::size_t resamples, std::uint64_t seed = 1) {
  ResultsHeader header;
  for (std::size_t event = 0; event < sizes.size(); ++event)
    header.records.insert(header.records.end(), sizes[event], {.metadata = {.event = std::to_string(event)}});
  return plan_draws(header.records, select(header, {}), {.resamples = resamples, .seed = seed}, 0.95);
}

}  // namespace

TEST_CASE("the acceptable margins are those of P695's Table 7-3") {
  const std::vector<std::array<double, 3>> table{{0.275, 1.42, 1.26}, {0.4, 1.67, 1.40}, {0.5, 1.90, 1.52},
                                                 {0.525, 1.96, 1.56}, {0.6, 2.16, 1.66}, {0.725, 2.53, 1.84},
                                                 {0.95, 3.38, 2.22}};
  for (const std::array<double, 3>& row : table) {
    CAPTURE(row[0]);
    CHECK(rounds_to(acceptable_margin(row[0], p695_group_probability), row[1]));
    CHECK(rounds_to(acceptable_margin(row[0], p695_archetype_probability), row[2]));
  }
}

TEST_CASE("the spectral shape factors are those of P695's tables") {
  const std::vector<std::array<double, 4>> table{{0.5, 8, 1.33, 1.14},
                                                 {1, 4, 1.31, 1.17},
                                                 {1.5, 8, 1.61, 1.37},
                                                 {3, HUGE_VAL, 1.61, 1.37},
                                                 {0.25, 1, 1, 1}};
  for (const std::array<double, 4>& row : table) {
    CAPTURE(row[0], row[1]);
    CHECK(rounds_to(spectral_shape_factor(find_design_category("Dmax"), row[0], row[1], false), row[2]));
    for (const char* name : {"dmin", "Cmax", "Cmin", "Bmax", "BMIN"})
      CHECK(rounds_to(spectral_shape_factor(find_design_category(name), row[0], row[1], false), row[3]));
  }
}

TEST_CASE("P695's uncertainties and intensities follow its rules") {
  const auto total = [](const char* rating, double ductility) {
    const double each = rating_uncertainty(rating);
    return total_uncertainty({each, each, each}, ductility);
  };
  CHECK(total("A", 1) == 0.275);  // the first and the last row of Table 7-3
  CHECK(total("poor", HUGE_VAL) == 0.95);
  CHECK(total("B", 3) == 0.525);
  CHECK(total("c", 8) == 0.725);
  CHECK(find_design_category("Dmax").intensity(0.5) == 1.5);
  CHECK(find_design_category("Dmax").intensity(2) == 0.45);
  CHECK(find_design_category("Bmin").intensity(1) == 0.1);
}

TEST_CASE("stripes give the fit of Baker's example") {
  const std::vector<Stripe> stripes{{0.2, 40, 0}, {0.3, 40, 0},  {0.4, 40, 0},  {0.6, 40, 4},
                                    {0.7, 40, 6}, {0.8, 40, 13}, {0.9, 40, 12}, {1.0, 40, 16}};
  const Lognormal fit = fit_stripes(stripes);
  CHECK(rounds_to(fit.median, 1.07612, 1e-5));
  CHECK(rounds_to(fit.dispersion, 0.42924, 1e-5));
}

TEST_CASE("the share of collapses allows for motions that are censored") {
  const std::vector<CollapseIntensity> intensities{{3, Outcome::collapsed, 0},
                                                   {1, Outcome::collapsed, 1},
                                                   {2, Outcome::unconverged, 2},
                                                   {3, Outcome::sound, 3}};
  const RecordDraws draws = draws_of_events({1, 1, 1, 1}, 0);
  const std::vector<CollapsedShare> shares = collapsed_shares(intensities, draws);
  REQUIRE(shares.size() == 2);
  CHECK(shares[0].share == 0.25);
  CHECK(shares[1].share == 1 - 0.75 * 0.5);
  const Fragility fragility = fit_fragility(intensities, draws).estimate;
  CHECK(fragility.least_median == 2.5);
  CHECK(!fragility.median_counted);
  CHECK(fragility.firm_median().to == HUGE_VAL);
}

TEST_CASE("the intervals of a fragility cover the truth in nine trials of ten") {
  // As in the far-field set, 14 earthquakes give 44 motions. Half of the variance is the earthquake's.
  const std::vector<int> sizes{4, 2, 2, 4, 4, 4, 4, 4, 2, 4, 2, 4, 2, 2};
  const double cap = GENERATE(HUGE_VAL, 6.5);  // the second censors a quarter
  constexpr int trials = 300;
  std::mt19937_64 random(7);
  std::array<int, 3> covered{};
  for (int trial = 0; trial < trials; ++trial) {
    std::array<std::vector<CollapseIntensity>, 2> buildings;
    for (const int size : sizes) {
      const double of_event = seeded_normal(random);
      const double of_twist = seeded_normal(random);
      for (int i = 0; i < size; ++i) {
        const double symmetric = 5 * std::exp(0.4 * (of_event + seeded_normal(random)) / std::numbers::sqrt2);
        const std::array values{symmetric,
                                0.8 * symmetric * std::exp(0.1 * (of_twist + seeded_normal(random)))};
        for (std::size_t b = 0; b < 2; ++b)
          buildings[b].push_back({std::min(values[b], cap),
                                  values[b] < cap ? Outcome::collapsed : Outcome::sound,
                                  buildings[b].size()});
      }
    }
    const RecordDraws draws = draws_of_events(sizes, 300, trial);
    const ResampledFragility symmetric = fit_fragility(buildings[0], draws);
    const ResampledFragility own = fit_fragility(buildings[1], draws);
    const auto holds = [](const std::optional<Interval>& interval, double truth) {
      return interval && interval->contains(truth) ? 1 : 0;
    };
    covered[0] += holds(symmetric.estimate.median_interval, 5);
    covered[1] += holds(symmetric.estimate.dispersion_interval, 0.4);
    covered[2] += holds(log_interval(draws, resampled_log_ratios(own, symmetric),
                                     own.estimate.median() / symmetric.estimate.median()),
                        0.8);
  }
  CAPTURE(cap);
  for (const int count : covered) {
    CHECK(count >= 0.9 * trials);
    CHECK(count < trials);
  }
}

}  // namespace eccentra::test
