#include "kernels/device/fall_back.hpp"

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/task.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

enum class Health { sound, failing, wrong };

/// The CPU in a device's place. Before it fails, it leaves rubbish in the tasks.
class FrailDevice final : public Backend {
 public:
  explicit FrailDevice(const Health& health) : health_(health) {}

  std::string description() const override { return "frail"; }
  std::size_t appetite() const override { return 1000; }
  std::size_t queues() const override { return 2; }

  void solve(std::span<Task> tasks) override {
    CpuBackend().solve(tasks);
    if (health_ == Health::sound) return;
    for (Task& task : tasks)
      for (double& peak : task.peaks) peak *= 2;
    if (health_ == Health::wrong) return;
    for (Task& task : tasks) task.frequency_round_off = 1e9;
    throw RunError("it fell off the bus");
  }

  void integrate(std::span<InelasticTask> tasks) override {
    for (InelasticTask& task : tasks) task.progress = std::make_shared<int>();
    throw RunError("it fell off the bus");
  }

 private:
  const Health& health_;
};

struct WithReserve {
  Health health = Health::sound;
  std::vector<std::string> warnings;
  FallingBack backend{std::make_unique<FrailDevice>(health),
                      [this](const std::string& text) { warnings.push_back(text); }};
  ModalBatch systems = sample_systems({.shortest_period = 0.2, .dampings = {0.05}});
  std::vector<double> record = sample_noise(200, 0.8, 1);

  std::vector<double> peaks() { return compute_peaks(backend, systems, record, 0.01, {}); }
};

}  // namespace

TEST_CASE_METHOD(WithReserve, "the CPU takes over from failed devices, for good") {
  const std::vector<double> expected = cpu_peaks(systems, record, 0.01, {});
  CHECK(peaks() == expected);
  CHECK(backend.description() == "frail");
  CHECK(backend.appetite() == 1000);
  for (const Health next : {Health::failing, Health::wrong}) {
    health = next;
    CHECK(peaks() == expected);
  }
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], has_text("on the CPU") && has_text("fell off the bus"));
  CHECK(backend.description() == "frail, then " + CpuBackend().description());
  CHECK(backend.appetite() == 1);
  CHECK(backend.queues() == 0);
}

TEST_CASE_METHOD(WithReserve, "the CPU does not cover for a failed spot check") {
  health = Health::wrong;
  CHECK_THROWS_WITH(peaks(), has_text("spot check failed"));
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(WithReserve, "the CPU starts again the yielding tasks that a device began") {
  const InelasticBatch floors = sample_floors({}, 5, 1);
  const Motion motion(record, 0.01, {.method = Method::newmark});
  InelasticTask task{&floors, &motion, {}, {0, 1, 2, 3, 4}, std::vector<InelasticResponse>(5)};
  InelasticTask expected = task;
  CpuBackend().integrate(std::span(&expected, 1));
  (backend.*GENERATE(&Backend::integrate, &Backend::advance))(std::span(&task, 1));
  CHECK(task.responses == expected.responses);
  CHECK_FALSE(task.progress);
}

}  // namespace eccentra::test
