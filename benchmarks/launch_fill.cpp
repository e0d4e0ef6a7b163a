// The share of a campaign's system-steps that go to the first CUDA device in launches that fill it. It is
// meant for the test double with its kernels skipped, so the CPU gives the answers that decide each next
// pass.

#include <iostream>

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
    for (Task& task : tasks) {
      Task own = task;
      own.keepsake = nullptr;
      CpuBackend().solve(std::span(&own, 1));
      task.peaks = own.peaks;
      task.amplitudes = own.amplitudes;
    }
  }

  void integrate(std::span<InelasticTask> tasks) override {
    device_.integrate(tasks);
    CpuBackend().integrate(tasks);
  }

  void advance(std::span<InelasticTask> tasks) override {
    device_.advance(tasks);
    for (InelasticTask& task : tasks)
      if (!task.progress) CpuBackend().integrate(std::span(&task, 1));
  }

 private:
  DeviceBackend& device_;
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
