// The share of a campaign's system-steps that go to the first CUDA device in launches that fill it. It is
// meant for the test double with its kernels skipped, so the CPU gives the answers that decide each next
// pass.

#include <iostream>
#include <map>
#include <mutex>

#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/run/run.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/device_backend.hpp"

namespace {

using namespace eccentra;

class AnsweredByCpu final : public Backend {
 public:
  explicit AnsweredByCpu(DeviceBackend& device) : device_(device) {}

  std::string description() const override { return device_.description(); }
  std::size_t appetite() const override { return device_.appetite(); }
  std::size_t queues() const override { return device_.queues(); }

  void solve(std::span<Task> tasks) override {
    device_.solve(tasks);
    CpuBackend().solve(tasks);
  }

  void integrate(std::span<InelasticTask> tasks) override {
    device_.integrate(tasks);
    for (InelasticTask& task : tasks) answer(task);
  }

  void advance(std::span<InelasticTask> tasks) override {
    device_.advance(tasks);
    for (InelasticTask& task : tasks)
      if (!task.progress) answer(task);
  }

 private:
  using Key = std::pair<Stepping, std::vector<float>>;

  /// Floors that single precision cannot tell apart get one answer.
  static Key key_of(const InelasticTask& task, std::size_t member) {
    const InelasticSystem& system = task.system(member);
    std::vector<double> numbers{task.motion->ground(task.stepping.sampling).scale, system.fastest,
                                system.slowest, system.damping_ratio, system.intensity};
    for (const FloorSpring& spring : system.springs)
      numbers.insert(numbers.end(), {spring.yield, spring.arm});
    return {task.stepping, {numbers.begin(), numbers.end()}};
  }

  void answer(InelasticTask& task) {
    const std::scoped_lock lock(mutex_);
    InelasticTask unknown{task.batch, task.motion, task.stepping};
    std::vector<const InelasticResponse*> answers;
    std::vector<InelasticResponse*> wanted;
    for (std::size_t m = 0; m < task.members.size(); ++m) {
      const auto [entry, added] = known_.try_emplace(key_of(task, m));
      answers.push_back(&entry->second);
      if (!added) continue;
      wanted.push_back(&entry->second);
      unknown.members.push_back(task.members[m]);
    }
    unknown.responses.resize(wanted.size());
    if (!wanted.empty()) CpuBackend().integrate(std::span(&unknown, 1));
    for (std::size_t i = 0; i < wanted.size(); ++i) *wanted[i] = unknown.responses[i];
    for (std::size_t m = 0; m < answers.size(); ++m) task.responses[m] = *answers[m];
  }

  DeviceBackend& device_;
  std::mutex mutex_;
  std::map<Key, InelasticResponse> known_;
};

}  // namespace

int main(int argc, char** argv) {
  const DeviceList found = list_devices("cuda");
  if (argc != 3 || found.devices.empty()) {
    std::cerr << "usage: launch_fill CAMPAIGN.toml RESULTS.h5\n" << found.fault;
    return 2;
  }
  const Warn quiet = [](const std::string& /*message*/) {};
  const Campaign campaign = read_campaign(argv[1], quiet);
  preflight(campaign, quiet);
  DeviceBackend device({found.devices.front()});
  AnsweredByCpu backend(device);
  std::atomic<bool> stop = false;
  run_campaign(campaign,
               {.output = argv[2], .force = true, .hardware = {&backend, default_threads()}, .warn = quiet},
               stop);
  std::cout << device.usage().steps_in_full_launches / device.usage().system_steps << '\n';
}
