// Yielding floors that leave a device part of the way, and join a later launch.

#include <numeric>

#include "kernels/device/device_backend.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/inelastic/task.hpp"
#include "tests/cuda_double/posing.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("floors that are set aside and taken up again end with the same bits, in fuller launches") {
  InelasticBatch floors = sample_floors({Hysteresis::peak_oriented, 2, 0}, 150, 1);
  for (InelasticSystem& floor : floors.systems) floor.damping_ratio = 0.9;  // a short free vibration
  const Motion motion(sample_noise(40, 0.8, 1), 0.02, {.method = Method::newmark});
  std::vector<InelasticTask> whole;
  for (std::size_t t = 0; t < 40; ++t) {
    InelasticTask& task =
        whole.emplace_back(InelasticTask{&floors, &motion, {.substeps = t % 8 == 0 ? 6 : 1 + t % 2}});
    task.members.resize(floors.systems.size() - t);
    task.responses.resize(task.members.size());
    std::iota(task.members.begin(), task.members.end(), 0);
  }
  std::vector<InelasticTask> parted = whole;
  const auto full_share = [](const DeviceBackend& backend) {
    return backend.usage().steps_in_full_launches / backend.usage().system_steps;
  };

  pose_as({.gpus = 2, .multiprocessors = 1});
  DeviceBackend at_once(list_devices("cuda").devices);
  for (std::size_t first = 0; first < whole.size(); first += 8)
    at_once.integrate(std::span(whole).subspan(first, 8));

  DeviceBackend in_parts(list_devices("cuda").devices);
  const auto is_begun = [](const InelasticTask& task) { return task.progress != nullptr; };
  std::size_t set_aside = 0;
  for (auto first = parted.begin(), end = first; first != parted.end();) {
    end = first + std::min<std::ptrdiff_t>(8, parted.end() - first);
    in_parts.advance({first, end});
    const auto begun = std::stable_partition(first, end, std::not_fn(is_begun));
    REQUIRE(begun != first);
    set_aside += static_cast<std::size_t>(end - begun);
    first = begun;
  }
  CHECK(set_aside > 5);
  for (const InelasticTask& task : parted)
    CHECK(task.responses == whole.at(floors.systems.size() - task.members.size()).responses);
  CHECK(in_parts.usage().system_steps == at_once.usage().system_steps);
  CHECK(full_share(in_parts) > full_share(at_once) + 0.1);
  CHECK(tally().gpus_used == 2);
}

}  // namespace eccentra::test
