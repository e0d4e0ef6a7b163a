#include "kernels/device/guarded_devices.hpp"

#include "kernels/cpu_processor.hpp"
#include "kernels/device/packed_floors.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

enum class Health { sound, failing, wrong };

/// The CPU in a device's place. Before it fails, it leaves rubbish in the tasks.
class FrailDevice final : public Processor {
 public:
  explicit FrailDevice(const Health& health) : health_(health) {}

  std::string description() const override { return "frail"; }
  std::size_t full_load() const override { return 1000; }
  std::size_t queues() const override { return 2; }

  void compute(std::span<AnyTask> tasks, Until until) override {
    CpuProcessor().compute(tasks, until);
    if (health_ == Health::sound) return;
    for (AnyTask& task : tasks) {
      if (auto* const elastic = std::get_if<ElasticTask>(&task)) {
        for (double& peak : elastic->peaks) peak *= 2;
        if (health_ == Health::failing) elastic->frequency_round_off = 1e9;
      } else {
        std::get<YieldingTask>(task).responses.front() = {};
        std::get<YieldingTask>(task).progress = std::make_shared<FloorProgress>();
      }
    }
    if (health_ == Health::failing) throw RunError("it fell off the bus");
  }

 private:
  const Health& health_;
};

struct WithReserve {
  Health health = Health::sound;
  std::vector<std::string> warnings;
  GuardedDevices processor{std::make_unique<FrailDevice>(health),
                           [this](const std::string& text) { warnings.push_back(text); }};
  ModalBatch systems = sample_systems({.shortest_period = 0.2, .dampings = {0.05}});
  std::vector<double> record = sample_noise(200, 0.8, 1);

  std::vector<double> peaks() { return compute_peaks(processor, systems, record, 0.01, {}); }
};

}  // namespace

TEST_CASE_METHOD(WithReserve, "the CPU takes over from failed devices, for good") {
  const std::vector<double> expected = cpu_peaks(systems, record, 0.01, {});
  CHECK(peaks() == expected);
  CHECK(processor.description() == "frail");
  CHECK(processor.full_load() == 1000);
  for (const Health next : {Health::failing, Health::wrong}) {
    health = next;
    CHECK(peaks() == expected);
  }
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], has_text("on the CPU") && has_text("fell off the bus"));
  CHECK(processor.description() == "frail, then " + CpuProcessor().description());
  CHECK(processor.full_load() == 1);
  CHECK(processor.queues() == 0);
}

TEST_CASE_METHOD(WithReserve, "the CPU does not cover for a failed spot check") {
  health = Health::wrong;
  CHECK_THROWS_WITH(peaks(), has_text("spot check failed"));
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(WithReserve, "the CPU starts again the yielding tasks that a device began") {
  const InelasticBatch floors = sample_floors({}, 5, 1);
  const Motion motion(record, 0.01, {.method = Method::newmark});
  AnyTask task = task_of_all(floors, motion, {});
  health = Health::failing;
  processor.compute({&task, 1}, GENERATE(Until::finished, Until::underused));
  CHECK(std::get<YieldingTask>(task).responses ==
        CpuProcessor().finished(task_of_all(floors, motion, {})).responses);
  CHECK(is_finished(task));
}

}  // namespace eccentra::test
