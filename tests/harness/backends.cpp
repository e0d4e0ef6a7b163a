#include "tests/harness/backends.hpp"

#include <hwy/targets.h>

#include <set>
#include <string>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/device_processor.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

void on_every_simd_target(const std::function<void(Processor&)>& check) {
  struct RestoreTargets {
    ~RestoreTargets() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  std::set<std::string> seen;
  for (auto targets = hwy::SupportedTargets(); targets != 0; targets &= targets - 1) {
    hwy::SetSupportedTargetsForTest(targets);  // the lowest bit is the best target
    hwy::GetChosenTarget().Update(targets);
    CpuProcessor processor;
    if (!seen.insert(processor.description()).second) continue;
    INFO(processor.description());
    check(processor);
  }
}

void on_every_backend(const std::function<void(Processor&)>& check) {
  on_every_simd_target(check);
  // Kept for all the tests, since a new back end compiles its kernels again.
  static const std::vector<std::unique_ptr<Processor>> backends = [] {
    std::vector<std::unique_ptr<Processor>> made;
    for (const std::shared_ptr<Device>& device : usable_devices())
      made.push_back(std::make_unique<DeviceProcessor>(std::vector{device}));
    return made;
  }();
  for (const std::unique_ptr<Processor>& processor : backends) {
    INFO(processor->description());
    check(*processor);
  }
}

const std::vector<std::shared_ptr<Device>>& usable_devices() {
  static const std::vector<std::shared_ptr<Device>> usable = [] {
    std::vector<std::shared_ptr<Device>> found;
    for (const std::string api : device_apis) {
      const DeviceList list = list_devices(api);
      if (list.devices.empty()) WARN("not tested on " << api << ": " << list.fault);
      std::copy_if(
          list.devices.begin(), list.devices.end(), std::back_inserter(found),
          [](const auto& device) { return device->info().fault.empty() && device->probe().empty(); });
    }
    return found;
  }();
  return usable;
}

void by_every_method(const SolverSettings& base, const std::function<void(const SolverSettings&)>& check) {
  for (const Method method : {Method::exact, Method::newmark, Method::fft}) {
    for (const Precision precision : {Precision::binary32, Precision::binary64}) {
      SolverSettings settings = base;
      settings.method = method;
      settings.precision = precision;
      if (precision == Precision::binary32 && settings.tolerance < finest_single_tolerance) continue;
      INFO(name_of(method) << ", " << name_of(settings.precision) << ", " << name_of(settings.interpolation)
                           << ", tolerance " << settings.tolerance);
      check(settings);
    }
  }
}

}  // namespace eccentra::test
