// What every kind of model must answer for itself.

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/released/families.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

Grid grid_for(const Model& model) {
  const std::map<std::string, double> point{
      {"damping", 0.05}, {"period", 0.5}, {"eccentricity", 0.2},       {"frequency_ratio", 1.2},
      {"angle", 30},     {"storeys", 3},  {"strength_reduction", 1e-3}};
  Grid grid;
  for (const Quantity& axis : model.axes()) grid.axes.push_back({axis, {point.at(axis.name)}});
  model.complete(grid);
  return grid;
}

Components chirp() {
  Record record;
  record.dt = 0.01;
  for (int i = 0; i < 400; ++i) record.acceleration.push_back(std::sin(4e-4 * i * i));
  return {std::make_shared<const Record>(record)};
}

/// Written as before models gave their own histories.
class SilentlyYielding final : public Model {
 public:
  SilentlyYielding() : Model({}, {}) {}

  std::string kind() const override { return "own"; }
  std::vector<Quantity> outputs() const override { return {{"sway", "m", ""}}; }
  Section section(const Grid& /*grid*/, std::size_t /*index*/) const override { return {}; }
  void validate_own(const Axis& /*axis*/, const Warn& /*warn*/) const override {}
  ModalBatch systems(const Grid& /*grid*/, std::size_t /*first*/, std::size_t /*count*/) const override {
    return {1, 1, {10}, {0.05}, {1}};
  }

  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override {
    Workload work = Model::workload(grid, first, count, kept);
    work.yielding = [](const Components&, const SolverSettings&) { return InelasticBatch{}; };
    return work;
  }
};

}  // namespace

TEST_CASE(
    "a model's modes have a weight for each of its outputs, and give its history while nothing yields") {
  const auto* kind = GENERATE("disc", "plan", "building", "inelastic-plan", "inelastic-building");
  const bool two_way = GENERATE(false, true);
  CAPTURE(kind, two_way);
  const auto model = make_model(kind, {.axes = {two_way ? "angle" : ""}});
  const Grid grid = grid_for(*model);
  const std::vector<Quantity> outputs = model->outputs();
  const ModalBatch modes = model->systems(grid, 0, 1);
  REQUIRE(modes.outputs == outputs.size());
  REQUIRE(modes.weight.size() == modes.outputs * modes.modes);

  const Components record = chirp();
  SolverSettings settings = model->default_solver();
  settings.tolerance = 1e-4;
  const std::vector<double> summed = time_history(modes, record, settings).peaks();
  const NamedHistory own = model->history(grid, 0, record, settings);
  CHECK(own.yielding.has_value() == model->yielding().has_value());
  for (std::size_t k = 0; k < 4; ++k) {
    const auto place = std::ranges::find(own.outputs, outputs[k].name, &Quantity::name) - own.outputs.begin();
    CHECK(own.history.peaks().at(static_cast<std::size_t>(place)) == Approx(summed[k]).epsilon(1e-3));
  }

  const ModalBatch oscillator{1, 1, {4 * std::acos(-1)}, {0.05}, {two_way ? std::sqrt(0.75) : 1}};
  std::map<std::string, double> peak;
  for (std::size_t k = 0; k < outputs.size(); ++k) peak[outputs[k].name] = summed[k];
  if (!model->yielding() || grid.storeys() > 1) return;
  CHECK(peak.at("uncoupled_displacement") ==
        Approx(time_history(oscillator, record, settings).peaks()[0]).epsilon(1e-4));
  CHECK(peak.at("elastic_stiff_edge") == peak.at("stiff_edge"));
  CHECK(peak.at("hysteretic_energy") == 0);
}

TEST_CASE("a yielding model never gets an elastic history by default") {
  const SilentlyYielding model;
  CHECK_THROWS_AS(model.history(grid_for(model), 0, chirp(), {}), InputError);
}

}  // namespace eccentra::test
