#include "kernels/device/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/device/named_errors.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

std::string unusable(const DeviceInfo& device, const std::string& fault) {
  return fault.empty() ? fault : fmt::format("{} is unusable: {}", device_label(device), fault);
}

std::string fault_at_start(Device& device, std::size_t least_memory) {
  try {
    std::string fault = device.probe();
    if (fault.empty() && least_memory > 0) {
      const std::size_t free = device.usable_memory();
      if (free < least_memory)
        fault = fmt::format("it is short of memory, with {} free", readable_bytes(static_cast<double>(free)));
    }
    return unusable(device.info(), fault);
  } catch (const RunError& error) {
    return error.what();
  }
}

}  // namespace

Devices gpus_among(Devices devices) {
  std::erase_if(devices, [](const auto& device) { return !device->info().is_gpu; });
  return devices;
}

std::string unfit_for(const DeviceInfo& device, const SolverSettings& settings) {
  std::string fault = device.fault;
  if (fault.empty() && settings.method == Method::fft) fault = device.fft_fault;
  if (fault.empty() && starts_in_double(settings) && !device.has_double)
    fault = "it has no double precision, which this precision, tolerance or fixed substep needs";
  return unusable(device, fault);
}

std::vector<std::string> drop_unfit(Devices& devices, const SolverSettings& settings) {
  std::vector<std::string> faults;
  std::erase_if(devices, [&](const auto& device) {
    const std::string fault = unfit_for(device->info(), settings);
    if (!fault.empty()) faults.push_back(fault);
    return !fault.empty();
  });
  return faults;
}

StartedDevices start_share(const Devices& devices, const DeviceClaim& claim) {
  StartedDevices started;
  if (devices.empty()) return started;
  std::vector<bool> tried(devices.size());
  const auto start = [&](std::size_t d) {
    if (tried[d] || started.devices.size() >= claim.most_devices) return;
    tried[d] = true;
    const std::string fault = fault_at_start(*devices[d], claim.least_memory);
    fault.empty() ? started.devices.push_back(devices[d]) : started.faults.push_back(fault);
  };
  const std::size_t first = claim.local_rank % devices.size();
  for (std::size_t d = first; d < devices.size(); d += claim.local_ranks) start(d);
  for (std::size_t d = 1; d < devices.size() && started.devices.empty(); ++d)
    start((first + d) % devices.size());
  return started;
}

}  // namespace eccentra
