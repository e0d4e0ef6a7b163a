// The CUDA host code and kernels give right answers. The parity suite runs in the test of scripts/gpu-trial.

#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "tests/cuda_double/posing.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("neither the number of GPUs, their size nor their memory changes a bit") {
  const SolverSettings settings{.method = GENERATE(Method::exact, Method::fft)};
  const ModalBatch systems = sample_systems({.count = 700, .shortest_period = 0.2, .dampings = {0.05}});
  const std::vector<double> record = sample_noise(600, 0.8, 1);
  const auto on = [&](const cuda_double::Settings& machine) {
    return compute_peaks(*cuda_on(machine, settings), systems, record, 0.01, settings);
  };
  const std::vector<double> expected = on({.multiprocessors = 4});
  CHECK(on({.gpus = 3, .multiprocessors = 1}) == expected);
  CHECK(on({.multiprocessors = 4, .megabytes = settings.method == Method::fft ? 20 : 1}) == expected);
}

TEST_CASE("towers keep their bits on a card with little memory, and on several") {
  InelasticBatch brief = sample_floors(stacked_shape({Hysteresis::bilinear, 2, 0}, 5), 200, 1);
  const Motion motion(sample_noise(40, 0.8, 1), 0.01, {});
  for (InelasticSystem& system : brief.systems) system.most_free_periods = 0;
  const auto on = [&](const cuda_double::Settings& machine) {
    return cuda_on(machine)->finished(task_of_all(brief, motion, {.substeps = 3})).responses;
  };
  const std::vector<InelasticResponse> expected = on({});
  CHECK(tally().launches == 1);
  CHECK(on({.megabytes = 1}) == expected);
  CHECK(tally().launches > 2);
  CHECK(on({.gpus = 3, .multiprocessors = 1}) == expected);
}

TEST_CASE("several GPUs give yielding floors the bits that one does") {
  const InelasticBatch floors = sample_floors({Hysteresis::peak_oriented, 3, 0}, 200, 1);
  const Motion motion(sample_noise(100, 0.8, 1), 0.01, {.method = Method::newmark, .tolerance = 1e-2});
  const auto on = [&](const cuda_double::Settings& machine) {
    return compute_responses(*cuda_on(machine), floors, motion).responses;
  };
  const std::vector<InelasticResponse> expected = on({});
  CHECK(on({.gpus = 3, .multiprocessors = 1}) == expected);
}

}  // namespace eccentra::test
