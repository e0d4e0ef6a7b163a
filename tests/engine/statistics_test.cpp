// Streamed statistics must not depend on how much is held at once.

#include <cmath>

#include "engine/design/study.hpp"
#include "engine/statistics/variable_samples.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

/// Scattered peaks that are computed as they are read.
class ScatteredResults final : public Results {
 public:
  explicit ScatteredResults(std::vector<Axis> further_axes = {}) {
    header_.model = further_axes.empty() ? "disc" : "plan";
    header_.grid.axes = {{{"damping"}, {0.05}},
                         {{"period"}, {0.5, 1, 2}},
                         {{"eccentricity"}, {0.3, 0.1, 0.2}},
                         {{"frequency_ratio"}, {1.5, 0.8, 1, 1.2}}};
    header_.grid.axes.insert(header_.grid.axes.begin() + 2, further_axes.begin(), further_axes.end());
    header_.variables = {{"flexible_edge"}};
    header_.records = {{"a"}, {"b"}, {"c"}, {"d"}, {"e"}};
  }

  static double peak(std::size_t record, std::size_t system) {
    return 2 + std::sin(static_cast<double>(1000 * record + system * system));
  }

  const ResultsHeader& header() const override { return header_; }

  std::vector<double> read(std::string_view /*variable*/, std::size_t record, std::size_t first,
                           std::size_t count) const override {
    std::vector<double> peaks(count);
    for (std::size_t i = 0; i < count; ++i) peaks[i] = peak(record, first + i);
    return peaks;
  }

  std::vector<double> spectral_displacement(std::size_t /*record*/) const override { return {1, 1, 1}; }

 private:
  ResultsHeader header_;
};

}  // namespace

TEST_CASE("percentiles and intervals do not depend on the work space") {
  const ScatteredResults results;
  const Samples samples(results, select(results.header(), {}), {});
  const std::size_t most_values = GENERATE(1, 50, 75);
  CHECK(cell_percentiles(samples, {16, 50}, most_values) == cell_percentiles(samples, {16, 50}));

  const Uncertainty whole = fit_envelope(samples, {.bootstrap = {100}}).uncertainty.value();
  const Uncertainty parts = fit_envelope(samples, {.bootstrap = {100, 1, most_values}}).uncertainty.value();
  for (const auto member : {&Uncertainty::envelope, &Uncertainty::published_reduction})
    for (std::size_t i = 0; i < (whole.*member).size(); ++i) {
      CHECK((parts.*member)[i].from == Approx((whole.*member)[i].from).epsilon(1e-12));
      CHECK((parts.*member)[i].to == Approx((whole.*member)[i].to).epsilon(1e-12));
    }
}

TEST_CASE("any variable has the statistics of an edge, in any work space") {
  const ScatteredResults results;  // its spectral displacements are 1, so a ratio is a peak
  const Selection all = select(results.header(), {});
  const Samples edge(results, all, {.measure = Measure::displacement_ratio});
  const VariableSamples variable(results, all, "flexible_edge", {"eccentricity", "frequency_ratio"});
  const std::size_t most_values = GENERATE(1, 50, 16'000'000);
  CHECK(summarise_cells(variable).sigma == summarise(edge).sigma);
  CHECK(cell_percentiles(variable, {16, 50}, most_values) == cell_percentiles(edge, {16, 50}));
  const auto resampled = [&](const SampleSet& samples) {
    std::vector<double> sums(samples.cells());
    bootstrap(samples, summarise_cells(samples), {20, 1, most_values},
              [&](std::size_t, std::size_t first, auto mean, auto sigma) {
                for (std::size_t c = 0; c < mean.size(); ++c) sums[first + c] += mean[c] + sigma[c];
              });
    return sums;
  };
  CHECK(resampled(variable) == resampled(edge));
  const VariableSamples by_period(results, all, "flexible_edge", {"period", "eccentricity"});
  CHECK(cell_percentiles(by_period, {50}, most_values) == cell_percentiles(by_period, {50}));
}

TEST_CASE("each value of a further axis is a case of its own") {
  const ScatteredResults results({{{"aspect_ratio"}, {2, 1}}});
  const Filter filter{.records = {"b"}, .axes = {{"period", {{1, 1}}}}};
  const Samples samples(results, select(results.header(), filter), {.measure = Measure::displacement_ratio});
  REQUIRE(samples.cases().size() == 2);
  // The first cell of the first case has the second stored period, aspect, eccentricity and frequency ratio.
  CHECK(cell_means(samples.in_case(0)).front() == ScatteredResults::peak(1, ((1 * 2 + 1) * 3 + 1) * 4 + 1));
  CHECK(cell_means(samples.in_case(1)).front() == ScatteredResults::peak(1, ((1 * 2 + 0) * 3 + 1) * 4 + 1));

  const ScatteredResults foreign({{{"colour"}, {1, 2}}});
  CHECK_THROWS_WITH(Samples(foreign, select(foreign.header(), {}), {}), has_text("lack the axis"));
}

TEST_CASE("a coarsened map hides no severe cell") {
  Plane plane{std::vector<double>(100), std::vector<double>(46)};
  std::vector<double> values(plane.cells(), NAN);
  values.back() = 7;
  values[values.size() - 2] = 3;
  const PlaneMap map = coarsened(plane, values);
  CHECK(map.plane.rows() <= most_map_cells);
  CHECK(map.plane.columns() <= most_map_cells);
  CHECK(map.values.back() == 7);
  CHECK(std::isnan(map.values.front()));
}

}  // namespace eccentra::test
