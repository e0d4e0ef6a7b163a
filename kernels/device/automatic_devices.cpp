#include "kernels/device/automatic_devices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <thread>

#include "kernels/device/named_errors.hpp"
#include "support/array_cut.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

/// Starting a GPU and trying it takes a second or two, so a run gets one for each so many seconds on the CPU.
constexpr double cpu_seconds_repaying_a_gpu = 10;
/// A trial is short, and its systems are not the run's.
constexpr double least_speedup = 1.5;
/// Beside the fastest GPU. A slower one adds little, and the run would end by waiting for it.
constexpr double least_share_of_fastest = 0.5;
constexpr std::size_t least_free_memory = std::size_t{1} << 28;

class AutomaticChoice {
 public:
  AutomaticChoice(const ProcessorRequest& request, const SolverSettings& settings, const Warn& warn,
                  const DeviceSource& source)
      : request_(request), settings_(settings), warn_(warn), source_(source) {}

  /// The devices of the kind that computed the earlier work.
  Devices as_earlier() {
    for (const std::string api : device_apis) {
      const auto used = request_.earlier.devices.find(api);
      if (used == request_.earlier.devices.end()) continue;
      Devices devices = source_.list(api).devices;
      std::erase_if(devices, [&](const auto& device) { return !used->second.contains(device->info().name); });
      devices = started(devices, SIZE_MAX);
      if (!devices.empty()) return devices;
    }
    tell(fmt::format(
        "the run began on {}, which cannot be used now; the rest of its values will meet the same "
        "tolerance, but may differ in their last digits",
        request_.earlier.descriptions.front()));
    return {};
  }

  Devices afresh() {
    const double repaid =
        request_.cpu_seconds ? request_.cpu_seconds() / cpu_seconds_repaying_a_gpu : HUGE_VAL;
    if (repaid < 1) return {};
    for (const std::string api : device_apis) {
      Devices gpus = started(candidates(api), repaid < 1e6 ? static_cast<std::size_t>(repaid) : SIZE_MAX);
      if (source_.trial) gpus = fast_enough(gpus);
      if (!gpus.empty()) return gpus;
    }
    return {};
  }

 private:
  /// A resumed run may meet a device twice.
  void tell(const std::string& text) {
    if (told_.insert(text).second) warn_(text);
  }

  void pass_over(const Device& device, const std::string& reason) {
    tell(fmt::format("{} is passed over: {}", device_label(device.info()), reason));
  }

  Devices candidates(const std::string& api) {
    const DeviceList found = source_.list(api);
    if (found.faulty_driver) tell(fmt::format("{} is unusable: {}", api, found.fault));
    Devices gpus;
    for (const std::shared_ptr<Device>& gpu : gpus_among(found.devices)) {
      if (tried_.contains(gpu->info().name)) continue;  // the same card, through another API
      if (gpu->info().integrated) {
        pass_over(*gpu, "it is an integrated GPU; " + mention::setting("device", gpu->info().id) +
                            " takes it all the same");
      } else {
        gpus.push_back(gpu);
      }
    }
    return gpus;
  }

  Devices started(Devices devices, std::size_t most) {
    for (const std::string& fault : drop_unfit(devices, settings_)) tell(fault);
    const StartedDevices share =
        start_share(devices, {request_.local_rank, request_.local_ranks, most, least_free_memory});
    for (const std::string& fault : share.faults) tell(fault);
    if (!devices.empty()) ranks_a_gpu_ = divide_up(request_.local_ranks, devices.size());
    return share.devices;
  }

  std::size_t threads() const {
    return request_.threads > 0 ? request_.threads : std::max(1U, std::thread::hardware_concurrency());
  }

  /// This rank's part of a GPU, beside its threads; 0 if the GPU fails its trial.
  double speedup_of(const std::shared_ptr<Device>& gpu) {
    tried_.insert(gpu->info().name);
    try {
      return source_.trial(gpu, {settings_, request_.modes, request_.yielding, threads()}) /
             static_cast<double>(ranks_a_gpu_);
    } catch (const std::exception& error) {
      pass_over(*gpu, fmt::format("it failed a trial ({})", cause_of(error)));
      return 0;
    }
  }

  Devices fast_enough(const Devices& gpus) {
    std::vector<double> speedups;
    for (const std::shared_ptr<Device>& gpu : gpus) speedups.push_back(speedup_of(gpu));
    if (speedups.empty()) return {};
    const double slowest_kept = least_share_of_fastest * *std::max_element(speedups.begin(), speedups.end());
    double together = 0;
    for (const double speedup : speedups) together += speedup >= slowest_kept ? speedup : 0;
    Devices kept;
    for (std::size_t g = 0; g < gpus.size(); ++g) {
      if (speedups[g] == 0) continue;
      if (together < least_speedup) {
        pass_over(*gpus[g],
                  fmt::format("in a trial it had {:.2g} times the speed of the CPU on {}, which is too "
                              "little to be sure of a gain",
                              speedups[g], readable_count(threads(), "thread")));
      } else if (speedups[g] < slowest_kept) {
        pass_over(*gpus[g], "in a trial it was much slower than another GPU");
      } else {
        kept.push_back(gpus[g]);
      }
    }
    return kept;
  }

  const ProcessorRequest& request_;
  const SolverSettings& settings_;
  const Warn& warn_;
  const DeviceSource& source_;
  std::set<std::string> told_;
  std::set<std::string> tried_;  ///< The names of the GPUs that have had a trial.
  std::size_t ranks_a_gpu_ = 1;
};

}  // namespace

Devices automatic_devices(const ProcessorRequest& request, const SolverSettings& settings, const Warn& warn,
                          const DeviceSource& source) {
  const EarlierWork& earlier = request.earlier;
  if (earlier.on_cpu && earlier.devices.empty()) return {};
  AutomaticChoice choice(request, settings, warn, source);
  // Work that is already mixed binds to neither.
  const Devices devices = earlier.on_cpu || earlier.devices.empty() ? Devices() : choice.as_earlier();
  return devices.empty() && source.may_have_gpu() ? choice.afresh() : devices;
}

}  // namespace eccentra
