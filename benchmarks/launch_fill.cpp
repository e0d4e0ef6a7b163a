// The share of a campaign's system-steps that go to the first CUDA device in launches that fill it. It is
// meant for the test double with its kernels skipped, so the CPU gives the answers that decide each next
// pass.

#include <iostream>
#include <map>
#include <mutex>

#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/run/campaign_run.hpp"
#include "kernels/cpu_processor.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/device_processor.hpp"

namespace {

using namespace eccentra;

class AnsweredByCpu final : public Processor {
 public:
  explicit AnsweredByCpu(DeviceProcessor& device) : device_(device) {}

  std::string description() const override { return device_.description(); }
  std::size_t full_load() const override { return device_.full_load(); }
  std::size_t queues() const override { return device_.queues(); }

  void compute(std::span<AnyTask> tasks, Until until) override {
    device_.compute(tasks, until);
    for (AnyTask& task : tasks) {
      if (!is_finished(task)) continue;
      auto* const yielding = std::get_if<YieldingTask>(&task);
      yielding != nullptr ? answer(*yielding) : CpuProcessor().compute({&task, 1}, until);
    }
  }

 private:
  using Key = std::pair<Stepping, std::vector<float>>;

  /// Floors that single precision cannot tell apart get one answer.
  static Key key_of(const YieldingTask& task, std::size_t member) {
    const InelasticSystem& system = task.system(member);
    std::vector<double> numbers{task.motion->ground(task.stepping.sampling).scale, system.fastest,
                                system.slowest, system.damping_ratio, system.intensity};
    for (const FloorSpring& spring : system.springs)
      numbers.insert(numbers.end(), {spring.yield, spring.arm});
    return {task.stepping, {numbers.begin(), numbers.end()}};
  }

  void answer(YieldingTask& task) {
    const std::scoped_lock lock(mutex_);
    YieldingTask unknown{task.batch, task.motion, task.stepping};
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
    if (!wanted.empty()) unknown = CpuProcessor().finished(unknown);
    for (std::size_t i = 0; i < wanted.size(); ++i) *wanted[i] = unknown.responses[i];
    for (std::size_t m = 0; m < answers.size(); ++m) task.responses[m] = *answers[m];
  }

  DeviceProcessor& device_;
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
  DeviceProcessor device({found.devices.front()});
  AnsweredByCpu processor(device);
  std::atomic<bool> stop = false;
  compute_campaign(
      campaign, {.output = argv[2], .force = true, .workers = {&processor, default_threads()}, .warn = quiet},
      stop);
  std::cout << device.usage().steps_in_full_launches / device.usage().system_steps << '\n';
}
