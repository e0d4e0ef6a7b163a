// Yielding floors that leave a device part of the way, and join a later launch.

#include <algorithm>

#include "kernels/device/device_processor.hpp"
#include "kernels/device/samples.hpp"
#include "tests/cuda_double/posing.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("floors that are set aside and taken up again end with the same bits, in fuller launches") {
  InelasticBatch floors = sample_floors({Hysteresis::peak_oriented, 2, 0}, 150, 1);
  for (InelasticSystem& floor : floors.systems) floor.damping_ratio = 0.9;  // a short free vibration
  const Motion motion(sample_noise(40, 0.8, 1), 0.02, {.method = Method::newmark});
  std::vector<AnyTask> whole;
  for (std::size_t t = 0; t < 40; ++t) {
    YieldingTask task = task_of_all(floors, motion, {.substeps = t % 8 == 0 ? 6 : 1 + t % 2});
    task.members.resize(floors.systems.size() - t);
    task.responses.resize(task.members.size());
    whole.emplace_back(task);
  }
  std::vector<AnyTask> parted = whole;
  const auto full_share = [](const DeviceProcessor& processor) {
    return processor.usage().steps_in_full_launches / processor.usage().system_steps;
  };

  pose_as({.gpus = 2, .multiprocessors = 1});
  DeviceProcessor at_once(list_devices("cuda").devices);
  for (std::size_t first = 0; first < whole.size(); first += 8)
    at_once.compute(std::span(whole).subspan(first, 8), Until::finished);

  DeviceProcessor in_parts(list_devices("cuda").devices);
  std::size_t set_aside = 0;
  for (auto first = parted.begin(), end = first; first != parted.end();) {
    end = first + std::min<std::ptrdiff_t>(8, parted.end() - first);
    in_parts.compute({first, end}, Until::underused);
    const auto begun = std::stable_partition(first, end, is_finished);
    REQUIRE(begun != first);
    set_aside += static_cast<std::size_t>(end - begun);
    first = begun;
  }
  CHECK(set_aside > 5);
  for (const AnyTask& task : parted)
    CHECK(std::get<YieldingTask>(task).responses ==
          std::get<YieldingTask>(whole.at(floors.systems.size() - analyses_in(task))).responses);
  CHECK(in_parts.usage().system_steps == at_once.usage().system_steps);
  CHECK(full_share(in_parts) > full_share(at_once) + 0.1);
  CHECK(tally().gpus_used == 2);
}

}  // namespace eccentra::test
