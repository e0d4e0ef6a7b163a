// The choice of a back end on the machines that users have.

#include <cmath>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/yielding_modes.hpp"
#include "tests/cuda_double/posing.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

struct Chooser {
  std::string said;
  ModalBatch systems =
      sample_systems({.count = 70, .shortest_period = 1, .longest_period = 2, .dampings = {0.2}});
  std::vector<double> record = sample_noise(150, 0.8, 1);

  /// Every GPU that starts is taken to be fast enough.
  std::unique_ptr<Processor> processor(const std::string& name, const cuda_double::Settings& machine) {
    pose_as(machine);
    said.clear();
    return choose_processor({name}, {}, [this](const std::string& text) { said += text; },
                            {list_devices, {}, [] { return true; }});
  }

  std::string choice(const std::string& name, const cuda_double::Settings& machine) {
    return processor(name, machine)->description();
  }

  double error_of(Processor& chosen) const {
    return worst_error(compute_peaks(chosen, systems, record, 0.01, {}),
                       cpu_peaks(systems, record, 0.01, {.tolerance = 1e-6}), systems.outputs);
  }
};

}  // namespace

TEST_CASE_METHOD(Chooser, "a GPU that another process holds is skipped and named") {
  CHECK_THAT(choice(GENERATE("auto", "cuda"), {.gpus = 2, .busy_gpu = 0}), StartsWith("cuda:1"));
  CHECK_THAT(said, StartsWith("cuda:0") && has_text("it is busy"));
  CHECK_THROWS_WITH(choice("cuda", {.busy_gpu = 0}), StartsWith("cuda:0") && has_text("it is busy"));
}

TEST_CASE_METHOD(Chooser, "a card is usable exactly if the driver can load code for it") {
  CHECK(error_of(*processor("cuda", {.compute = 70, .oldest_code = 70})) <= 1e-3);
  CHECK_THROWS_WITH(choice("cuda", {.compute = 70}), has_text("no code for compute 7.0"));
  CHECK(tally().launches == 0);
}

TEST_CASE_METHOD(Chooser, "auto says why it leaves an NVIDIA card alone") {
  const auto [machine, reason] = GENERATE(table<cuda_double::Settings, std::string>(
      {{{.driver = 11040}, "no driver that is new enough (it has CUDA 11.4"},
       {{.compute = 70}, "no code for compute 7.0"},
       {{.integrated_gpu = 0}, "integrated"},
       {{.megabytes = 100}, "short of memory"}}));
  CHECK_THAT(choice("auto", machine), StartsWith("cpu"));
  CHECK_THAT(said, has_text(reason));
}

TEST_CASE_METHOD(Chooser, "auto is silent where there is no card") {
  CHECK_THAT(choice("auto", {.gpus = 0, .driver = GENERATE(0, CUDART_VERSION)}), StartsWith("cpu"));
  CHECK(said.empty());
}

TEST_CASE_METHOD(Chooser, "threads sleep while they wait for a GPU") {
  error_of(*processor("cuda", {.gpus = 2}));
  CHECK(tally().spinning_waits == 0);
}

TEST_CASE_METHOD(Chooser, "under auto, no failing call ends the run") {
  using cuda_double::Failure;
  cuda_double::Settings machine{.failure = GENERATE(Failure::transient, Failure::exhausted, Failure::sticky)};
  int handovers = 0;
  do {
    ++machine.fail_at;
    CAPTURE(machine.failure, machine.fail_at);
    const std::unique_ptr<Processor> chosen = processor("auto", machine);
    REQUIRE(error_of(*chosen) <= 1e-3);
    if (chosen->description().find("cpu (") != std::string::npos) CHECK_THAT(said, has_text("cuda"));
    handovers += chosen->description().find(", then cpu") != std::string::npos ? 1 : 0;
    REQUIRE(machine.fail_at < 10'000);
  } while (tally().calls >= machine.fail_at);
  if (machine.failure == Failure::sticky) CHECK(handovers > 10);
}

TEST_CASE("a trial measures a sound device, and fails a wrong or broken one") {
  const TrialWork work =
      GENERATE(TrialWork{}, TrialWork{.settings = {.method = Method::fft}, .modes = 3},
               TrialWork{.settings = {.method = Method::newmark}, .yielding = InelasticShape{}});
  const auto trial_on = [&](cuda_double::Settings machine) {
    machine.multiprocessors = 1;
    pose_as(machine);
    return trial_speedup(list_devices("cuda").devices.at(0), work);
  };
  const double speedup = trial_on({});
  CHECK((speedup > 0 && std::isfinite(speedup)));
  CHECK_THROWS_WITH(trial_on({.skip_kernels = true}), has_text("spot check failed"));
  CHECK_THROWS_WITH(trial_on({.fail_at = 20, .failure = cuda_double::Failure::sticky}), has_text("cuda:0"));
}

TEST_CASE("a trial takes the precision of most of a run's work, and a bounded memory") {
  const InelasticShape deteriorating{Hysteresis::imk_bilinear, 2, 0};
  CHECK_FALSE(is_trial_wide({.yielding = InelasticShape{}}));
  CHECK(is_trial_wide({.yielding = deteriorating}));
  CHECK_FALSE(is_trial_wide({.settings = {.precision = Precision::binary32}, .yielding = deteriorating}));

  InelasticShape tall{.tall = TallShape{.drifts = 4, .displacements = 4}};
  for (std::size_t storey = 1; storey <= 40; ++storey) tall.tall->ends.push_back(2 * storey);
  tall.tall->rules.resize(80);
  const std::size_t shapes = sample_floors(tall, 1, 1).systems[0].frame->shapes.size() * sizeof(FloorVector);
  CHECK(most_trial_systems({.yielding = tall}) * shapes < 1 << 29);
  CHECK(most_trial_systems({.yielding = InelasticShape{}}) == 1 << 16);
}

TEST_CASE("a trial can be run with any settings") {
  const TrialWork work = GENERATE(
      TrialWork{.settings = {.tolerance = 1e-7}}, TrialWork{.modes = 24},
      TrialWork{.settings = {.method = Method::newmark, .beta = 0, .substeps = 1}, .modes = 6},
      TrialWork{.settings = {.method = Method::newmark, .interpolation = Interpolation::band_limited},
                .yielding = InelasticShape{Hysteresis::peak_oriented, 2, 2}});
  pose_as({.multiprocessors = 1});
  CHECK(trial_speedup(list_devices("cuda").devices.at(0), work) > 0);
}

}  // namespace eccentra::test
