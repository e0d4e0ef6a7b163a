// The kernel for towers, against plain small steps of their modes.

#include "kernels/inelastic/tower.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/device/spot_check.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

constexpr double tower_dt = 0.02;

/// Bilinear towers that cannot collapse, with a short free vibration.
InelasticBatch standing_towers(std::size_t storeys, std::size_t across, std::size_t count) {
  InelasticBatch batch = sample_floors(stacked_shape({Hysteresis::bilinear, 2, across}, storeys), count, 3);
  std::erase_if(batch.systems, [](const InelasticSystem& system) { return system.gravity > 0; });
  for (InelasticSystem& system : batch.systems) system.most_free_periods = 0;
  return batch;
}

/// By central differences.
InelasticResponse in_small_steps(const InelasticShape& shape, const InelasticSystem& system,
                                 const std::array<std::vector<double>, 2>& ground) {
  const YieldingModes& modal = *system.frame;
  const std::size_t count = modal.modes.size();
  const auto parts = static_cast<std::size_t>(std::max(system.fastest * tower_dt, 200.0));
  const double step = tower_dt / static_cast<double>(parts);
  std::vector<double> q(count);
  std::vector<double> v(count);
  std::vector<double> slips(shape.springs());
  InelasticResponse found{.peaks = std::vector<double>(shape.outputs()),
                          .ductility = std::vector<double>(shape.springs())};
  for (std::size_t n = 0; n < ground[0].size() * parts; ++n) {
    const std::vector<FloorVector> drifts = modal.drifts(q);
    std::vector<double> push(count);
    for (std::size_t s = 0; s < shape.storeys(); ++s)
      for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
        const FloorSpring& spring = system.springs[j];
        const double x = floor_dot(modal.lines[j], drifts[s]);
        slips[j] = std::clamp(slips[j], x - spring.yield, x + spring.yield);
        found.ductility[j] = std::max(found.ductility[j], std::abs(x) / spring.yield);
        for (std::size_t m = 0; m < count; ++m)
          push[m] += (1 - system.hardening) * spring.stiffness * slips[j] *
                     floor_dot(modal.lines[j], modal.shapes[s * count + m]);
      }
    std::ranges::transform(modal.measure(shape, drifts), found.peaks, found.peaks.begin(),
                           [](double value, double peak) { return std::max(peak, std::abs(value)); });
    for (std::size_t m = 0; m < count; ++m) {
      const YieldingModes::Mode& mode = modal.modes[m];
      for (std::size_t c = 0, at = n / parts; c < 2; ++c)
        push[m] -= mode.drive[c] * (n == 0 ? 0.5 : 1) *
                   std::lerp(ground[c][at], at + 1 < ground[c].size() ? ground[c][at + 1] : 0,
                             static_cast<double>(n % parts) / static_cast<double>(parts));
      const double drag = mode.damping * step / 2;
      v[m] = ((1 - drag) * v[m] + step * (push[m] - mode.frequency * mode.frequency * q[m])) / (1 + drag);
      q[m] += step * v[m];
    }
  }
  return found;
}

std::array<std::vector<double>, 2> strong_noise(std::size_t samples) {
  std::array ground{sample_noise(samples, 0.7, 1), sample_noise(samples, 0.7, 2)};
  for (std::vector<double>& own : ground)
    for (double& value : own) value *= 3;
  return ground;
}

/// Makes the first pass foretell too early a calm, or too high a peak.
class Misleading final : public Processor {
 public:
  explicit Misleading(bool of_calm) : of_calm_(of_calm) {}

  std::string description() const override { return "misleading"; }

  void compute(std::span<AnyTask> tasks, Until until) override {
    CpuProcessor().compute(tasks, until);
    auto& task = std::get<YieldingTask>(tasks.front());
    if (calls++ == 0)
      (of_calm_ ? task.calm_from.front() : task.responses.front().peaks.front()) *= of_calm_ ? 0.3 : 1.5;
  }

  int calls = 0;

 private:
  bool of_calm_;
};

}  // namespace

TEST_CASE("towers agree with plain small steps of their modes") {
  const auto [storeys, across, braced, method] = GENERATE(table<std::size_t, std::size_t, bool, Method>({
      {2, 0, false, Method::exact},
      {5, 2, false, Method::exact},
      {3, 2, true, Method::exact},
      {3, 0, false, Method::newmark},
  }));
  CAPTURE(storeys, across, braced, method);
  InelasticBatch batch = standing_towers(storeys, across, 3);
  if (braced) brace_towers(batch);
  CHECK(batch.systems[0].frame->tower->ties.empty() != braced);
  CHECK(batch.systems[0].frame->tower->stiff_modes.empty() != braced);
  const auto ground = strong_noise(100);
  const Motion motion(ground[0], ground[1], tower_dt, {.method = method, .tolerance = 2e-3});
  std::vector<InelasticResponse> truths;
  for (const InelasticSystem& system : batch.systems)
    truths.push_back(in_small_steps(batch.shape, system, ground));
  CHECK(std::ranges::max(truths[0].ductility) > 2);
  on_every_backend([&, &batch = batch](Processor& processor) {
    const InelasticJob job = compute_responses(processor, batch, motion);
    for (std::size_t s = 0; s < truths.size(); ++s)
      CHECK(response_error(job.responses[s], truths[s], batch.shape) < 2e-3);
  });
}

TEST_CASE("a tower with more storeys than a work group has threads is the same on every back end") {
  const InelasticBatch batch = standing_towers(67, 0, 1);
  const auto ground = strong_noise(12);
  const Motion motion(ground[0], tower_dt, {});
  const auto substeps = static_cast<std::size_t>(2 * batch.systems[0].fastest * tower_dt);
  const InelasticResponse truth = in_small_steps(batch.shape, batch.systems[0], ground);
  on_every_backend([&](Processor& processor) {
    const auto found =
        processor.finished(task_of_all(batch, motion, {.substeps = substeps, .wide = true})).responses;
    CHECK(response_error(found[0], truth, batch.shape) < 3e-3);
  });
}

TEST_CASE("halving a tower's step cuts its error more than eightfold") {
  const InelasticBatch batch = standing_towers(4, 0, 20);
  const Motion motion(strong_noise(300)[0], tower_dt, {});
  std::array<double, 2> errors{};
  for (const InelasticSystem& system : batch.systems) {
    const auto at = [&](std::size_t parts) {
      const InelasticBatch one{batch.shape, {system}};
      const std::size_t substeps = parts * static_cast<std::size_t>(2 * system.fastest * tower_dt + 1);
      return CpuProcessor()
          .finished(task_of_all(one, motion, {.substeps = substeps, .wide = true}))
          .responses[0];
    };
    const InelasticResponse truth = at(32);
    for (const std::size_t k : {0, 1}) errors.at(k) += response_error(at(k + 1), truth, batch.shape);
  }
  CHECK(errors[0] > 8 * errors[1]);
}

TEST_CASE("a forecast changes no value, and one that proves wrong is not believed") {
  const InelasticShape floor{Hysteresis::bilinear, 3, 0};
  const InelasticBatch batch = sample_floors(GENERATE(false, true) ? stacked_shape(floor, 4) : floor, 1, 5);
  const Motion motion(sample_shaking(1500, 1), 0.01, {.tolerance = 0.01});
  const auto unforetold = [&](const InelasticJob& job) {
    InelasticResponse found =
        CpuProcessor().finished(task_of_all(batch, motion, job.steppings[0])).responses[0];
    found.error_estimate = job.responses[0].error_estimate;
    return found;
  };
  CpuProcessor cpu;
  const InelasticJob job = compute_responses(cpu, batch, motion);
  CHECK(std::ranges::max(job.responses[0].ductility) > 1.5);
  CHECK(job.responses[0] == unforetold(job));

  Misleading misleading(GENERATE(false, true));
  const InelasticJob misled = compute_responses(misleading, batch, motion);
  CHECK(misleading.calls > 2);
  CHECK(misled.responses[0] == unforetold(misled));
}

TEST_CASE("the spot check judges a pass only if its forecast came true") {
  InelasticBatch batch = sample_floors({Hysteresis::bilinear, 3, 0}, 1, 5);
  batch.systems[0].frame = yielding_modes(batch.shape, batch.systems[0]);
  const Motion motion(sample_shaking(1500, 1), 0.01, {.tolerance = 0.01});
  const YieldingTask first = CpuProcessor().finished(task_of_all(batch, motion, {}));
  const auto check_after = [&](double foretold, double fault) {
    InelasticResponse earlier = first.responses[0];
    for (double& peak : earlier.peaks) peak *= foretold;
    YieldingTask task = task_of_all(batch, motion, {});
    task.forecasts = {forecast_from(batch.shape, batch.systems[0], earlier, first.calm_from[0])};
    task = CpuProcessor().finished(std::move(task));
    task.responses[0].peaks[0] *= fault;
    spot_check(std::vector<AnyTask>{task}, 0, "the device");
  };
  CHECK_NOTHROW(check_after(1, 1));
  CHECK_THROWS_WITH(check_after(1, 1.05), has_text("spot check failed"));
  CHECK_NOTHROW(check_after(1.5, 1));
}

}  // namespace eccentra::test
