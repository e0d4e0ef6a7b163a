// A user's program that derives from Model, written against a40ea14. It must build unchanged against every
// later release. Its argument is a folder to write in.

#include <cmath>
#include <iostream>
#include <numbers>

#include "eccentra.hpp"
#include "engine/models/model.hpp"

using namespace eccentra;

namespace {

const Warn quiet = [](const std::string&) {};

/// One oscillator, which a gain magnifies.
class Magnified final : public Model {
 public:
  Magnified()
      : Model({{{"gain", "1", "factor on the sway"}}, {{"spare", "1", "left out"}, 3.0}}, {{{"unit", "m"}}}) {
  }

  std::string kind() const override { return "magnified"; }
  std::vector<Quantity> outputs() const override {
    return {{"sway", "m", "the oscillator's peak times the gain"}};
  }
  Section section(const Grid& /*grid*/, std::size_t /*index*/) const override { return {}; }
  void warn_of_accuracy(const SolverSettings& /*settings*/, const Warn& warn) const override {
    warn("asked");
  }

  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override {
    ModalBatch batch{.modes = 1, .outputs = 1};
    std::vector<double> point;
    for (std::size_t index = first; index < first + count; ++index) {
      grid.point(index, point);
      batch.append({1, 1, {2 * std::numbers::pi / point[1]}, {point[0]}, {gain_(point) * spare_(point)}}, 0);
    }
    return batch;
  }

 private:
  void validate_own(const Axis& axis, const Warn& /*warn*/) const override {
    validate_values(
        axis, [](double gain) { return gain > 0; }, "positive");
  }

  AxisReader gain_ = reader("gain");
  AxisReader spare_ = reader("spare");
};

/// Passes every question on to one of the library's models.
class Wrapped final : public Model {
 public:
  explicit Wrapped(std::shared_ptr<const Model> inner) : Model(*inner), inner_(std::move(inner)) {}

  std::string kind() const override { return inner_->kind(); }
  std::vector<Quantity> outputs() const override { return inner_->outputs(); }
  EdgeVariables edge_variables() const override { return inner_->edge_variables(); }
  Section section(const Grid& grid, std::size_t index) const override { return inner_->section(grid, index); }

  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override {
    return inner_->systems(grid, first, count);
  }

  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override {
    Workload work = inner_->workload(grid, first, count, kept);
    if (work.yielding && work.add_yielded)
      parts = std::max<std::size_t>(parts, 1 + work.more_yielding.size());
    return work;
  }

  mutable std::size_t parts = 0;

 private:
  void validate_own(const Axis& axis, const Warn& warn) const override { inner_->validate(axis, warn); }

  std::shared_ptr<const Model> inner_;
};

std::unique_ptr<Results> run(const Campaign& campaign, const std::string& file) {
  const auto backend = choose_backend({.name = "cpu"}, campaign.solver, quiet);
  std::atomic<bool> stop = false;
  run_campaign(campaign, {.output = file, .force = true, .hardware = {backend.get(), 1}, .warn = quiet},
               stop);
  return open_results(file);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const std::string folder = argv[1];
  int failures = 0;
  const auto expect = [&](bool holds, const char* what) {
    if (!holds) std::cerr << "failed: " << what << '\n';
    failures += holds ? 0 : 1;
  };

  Campaign campaign = parse_campaign(R"([model]
kind = "inelastic-building"
[grid]
damping = 0.05
period = 0.5
storeys = [2, 3]
strength_reduction = 3
eccentricity = [0.1, 0.2, 0.3]
frequency_ratio = 1.2
[records]
synthetic = { count = 2, seed = 1, duration = 4, dt = 0.01 })",
                                     "", quiet);
  const std::shared_ptr<const Model> library = campaign.model;
  expect(library->can_fail() && library->yielding() && !library->collapse() && !library->is_round(),
         "its traits");
  expect(library->outcome_of("symmetric_ductility") == "symmetric_status", "a variable's status");
  expect(library->axes().size() == 6 && library->axes()[2].name == "storeys", "its axes");
  expect(library->options().at("hysteresis") == "bilinear", "its options");
  expect(library->archetype(campaign.grid, 0).irregularity_ratio > 1, "its archetype");
  const auto plain = run(campaign, folder + "/plain.h5");

  Campaign renamed = campaign;
  renamed.grid.axes[4].quantity.name = "e";
  expect(run(renamed, folder + "/renamed.h5")->read("twist", 0, 0, 3) == plain->read("twist", 0, 0, 3),
         "axes are read by position");

  const auto wrapper = std::make_shared<Wrapped>(library);
  campaign.model = wrapper;
  preflight(campaign, quiet);
  const auto wrapped = run(campaign, folder + "/wrapped.h5");
  expect(wrapper->parts > 0, "the wrapper was asked for the work");
  for (const Quantity& variable : campaign.variables)
    expect(wrapped->read(variable.name, 1, 0, campaign.grid.size()) ==
               plain->read(variable.name, 1, 0, campaign.grid.size()),
           variable.name.c_str());
  const Samples samples(*wrapped, select(wrapped->header(), {}), {Edge::flexible});
  expect(samples.model().kind() == "inelastic-building", "the model of its results");
  expect(fit_envelope(samples, {}).envelope.value.size() == 3, "a fit to its results");

  campaign.model = std::make_shared<Magnified>();
  const std::vector<Quantity> axes = campaign.model->axes();
  campaign.grid = {{{axes.at(0), {0.05}}, {axes.at(1), {0.5}}, {axes.at(2), {1, 2}}}};
  campaign.variables = campaign.model->outputs();
  campaign.solver = campaign.model->default_solver();
  std::string warned;
  preflight(campaign, [&](const std::string& words) { warned += words; });
  expect(warned == "asked", "its own warning");
  const auto own = run(campaign, folder + "/own.h5");
  expect(own->header().model == "magnified" && own->header().model_options.at("unit") == "m", "its header");
  expect(
      std::abs(own->read("sway", 0, 1, 1).front() / (6 * own->spectral_displacement(0).front()) - 1) < 2e-3,
      "its peak");
  return failures == 0 ? 0 : 1;
}
