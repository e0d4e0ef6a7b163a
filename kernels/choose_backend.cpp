#include "kernels/choose_backend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/accuracy.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/device_backend.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/spot_check.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

using Devices = std::vector<std::shared_ptr<Device>>;

/// Why a device cannot run with these settings; empty if it can.
std::string unfit_for(const DeviceInfo& device, std::size_t /*modes*/, const SolverSettings& settings) {
  std::string fault = device.fault;
  if (fault.empty() && settings.method == Method::fft) fault = device.fft_fault;
  if (fault.empty() && starts_in_double(settings) && !device.has_double)
    fault = "it has no double precision, which this precision, tolerance or fixed substep needs";
  return fault.empty() ? fault : fmt::format("{} ({}) is unusable: {}", device.id, device.name, fault);
}

/// The API that the request's device names imply; "auto" if none does.
std::string api_of(const BackendRequest& request) {
  if (request.name != "auto") return request.name;
  for (const std::string& device : request.devices)
    for (const char* api : device_apis)
      if (device.starts_with(std::string(api) + ":")) return api;
  return "auto";
}

Devices named_devices(const Devices& all, const std::string& api, const BackendRequest& request,
                      const SolverSettings& settings) {
  Devices chosen;
  for (const std::string& name : request.devices) {
    const std::string id = name.find(':') == std::string::npos ? fmt::format("{}:{}", api, name) : name;
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const auto& device) { return device->info().id == id; });
    if (found == all.end())
      throw InputError(
          "--device " + name,
          fmt::format("no device has that name; {} has {}, counted from 0. See `eccentra devices`", api,
                      all.size()));
    const std::string fault = unfit_for((*found)->info(), request.modes, settings);
    if (!fault.empty()) throw InputError("--device " + name, fault);
    if (std::find(chosen.begin(), chosen.end(), *found) == chosen.end()) chosen.push_back(*found);
  }
  return chosen;
}

Devices gpus_among(Devices devices) {
  std::erase_if(devices, [](const auto& device) { return !device->info().is_gpu; });
  return devices;
}

/// Drops the devices that cannot run with these settings, and returns why.
std::vector<std::string> drop_unfit(Devices& devices, std::size_t modes, const SolverSettings& settings) {
  std::vector<std::string> faults;
  std::erase_if(devices, [&](const auto& device) {
    const std::string fault = unfit_for(device->info(), modes, settings);
    if (!fault.empty()) faults.push_back(fault);
    return !fault.empty();
  });
  return faults;
}

Devices devices_by_name(const std::string& api, const BackendRequest& request, const SolverSettings& settings,
                        const Warn& warn, const ListDevices& list) {
  const DeviceList found = list(api);
  if (found.devices.empty())
    throw InputError("--backend " + api, found.fault + ". See `eccentra devices`, or use --backend cpu");
  if (!request.devices.empty()) return named_devices(found.devices, api, request, settings);
  Devices devices = gpus_among(found.devices);
  if (devices.empty()) devices = {found.devices.front()};
  const std::vector<std::string> faults = drop_unfit(devices, request.modes, settings);
  if (devices.empty()) throw InputError("--backend " + api, faults.front() + ". Use --backend cpu");
  for (const std::string& fault : faults) warn(fault);
  return devices;
}

Devices automatic_devices(const BackendRequest& request, const SolverSettings& settings, const Warn& warn,
                          const ListDevices& list) {
  for (const std::string api : device_apis) {
    const Devices all = list(api).devices;
    Devices gpus = gpus_among(all);
    if (!gpus.empty() && !request.devices.empty()) return named_devices(all, api, request, settings);
    for (const std::string& fault : drop_unfit(gpus, request.modes, settings)) warn(fault);
    if (!gpus.empty()) return gpus;
  }
  if (!request.devices.empty())
    throw InputError("--device " + request.devices.front(),
                     "no device: this machine has no usable GPU. See `eccentra devices`");
  return {};
}

/// With fewer ranks than devices each takes several; with more, they share.
Devices share_of(const Devices& devices, const BackendRequest& request) {
  Devices own;
  for (std::size_t d = request.local_rank % devices.size(); d < devices.size(); d += request.local_ranks)
    own.push_back(devices[d]);
  return own;
}

}  // namespace

std::vector<std::string> backend_names() { return {"auto", "cpu", "cuda", "opencl"}; }

std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn, const ListDevices& list) {
  find_name("back end", request.name, backend_names());
  const std::string api = api_of(request);
  Devices devices;
  if (api == "cpu") {
    if (!request.devices.empty())
      throw InputError("--device", "the cpu back end has no devices; use --threads");
  } else if (api == "auto") {
    devices = automatic_devices(request, settings, warn, list);
  } else {
    devices = devices_by_name(api, request, settings, warn, list);
  }
  if (devices.empty()) return std::make_unique<CpuBackend>();
  return std::make_unique<SpotChecked>(std::make_unique<DeviceBackend>(share_of(devices, request)));
}

std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn) {
  if (api_of(request) == "auto" && !may_have_gpu())
    return choose_backend(request, settings, warn, [](const std::string& /*api*/) { return DeviceList{}; });
  return choose_backend(request, settings, warn, list_devices);
}

}  // namespace eccentra
