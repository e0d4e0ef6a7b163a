#include "kernels/choose_processor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/automatic_devices.hpp"
#include "kernels/device/candidates.hpp"
#include "kernels/device/device_processor.hpp"
#include "kernels/device/guarded_devices.hpp"
#include "support/mention.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

/// The API that the request's device names imply; "auto" if none does.
std::string api_of(const ProcessorRequest& request) {
  if (request.name != "auto") return request.name;
  for (const std::string& device : request.devices)
    for (const char* api : device_apis)
      if (device.starts_with(std::string(api) + ":")) return api;
  return "auto";
}

Devices named_devices(const Devices& all, const std::string& api, const ProcessorRequest& request,
                      const SolverSettings& settings) {
  Devices chosen;
  for (const std::string& name : request.devices) {
    const std::string id = name.find(':') == std::string::npos ? fmt::format("{}:{}", api, name) : name;
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const auto& device) { return device->info().id == id; });
    if (found == all.end())
      throw InputError(
          mention::setting("device", name),
          fmt::format("no device has that name; {} has {}, counted from 0. See `eccentra devices`", api,
                      all.size()));
    const std::string fault = unfit_for((*found)->info(), settings);
    if (!fault.empty()) throw InputError(mention::setting("device", name), fault);
    if (std::find(chosen.begin(), chosen.end(), *found) == chosen.end()) chosen.push_back(*found);
  }
  return chosen;
}

Devices devices_by_name(const std::string& api, const ProcessorRequest& request,
                        const SolverSettings& settings, const Warn& warn, const ListDevices& list) {
  const DeviceList found = list(api);
  if (found.devices.empty())
    throw InputError(mention::setting("backend", api),
                     found.fault + ". See `eccentra devices`, or use " + mention::setting("backend", "cpu"));
  if (!request.devices.empty()) return named_devices(found.devices, api, request, settings);
  Devices devices = gpus_among(found.devices);
  if (devices.empty()) devices = {found.devices.front()};
  const std::vector<std::string> faults = drop_unfit(devices, settings);
  if (devices.empty())
    throw InputError(mention::setting("backend", api),
                     faults.front() + ". Use " + mention::setting("backend", "cpu"));
  for (const std::string& fault : faults) warn(fault);
  return devices;
}

/// Bare numbers count the devices of the first API that has a GPU.
Devices devices_by_number(const ProcessorRequest& request, const SolverSettings& settings,
                          const ListDevices& list) {
  for (const std::string api : device_apis) {
    const Devices all = list(api).devices;
    if (!gpus_among(all).empty()) return named_devices(all, api, request, settings);
  }
  throw InputError(mention::setting("device", request.devices.front()),
                   "no device: this machine has no usable GPU. See `eccentra devices`");
}

std::unique_ptr<Processor> processor_on(const Devices& devices, const Warn& warn) {
  return std::make_unique<DeviceProcessor>(devices, DeviceProcessor::default_launch_steps, warn);
}

std::unique_ptr<Processor> named_processor(const Devices& devices, const ProcessorRequest& request,
                                           const Warn& warn) {
  const StartedDevices share = start_share(devices, {request.local_rank, request.local_ranks});
  if (share.devices.empty())
    throw RunError(fmt::format("{}. See `eccentra devices`, or use {}", fmt::join(share.faults, ". "),
                               mention::setting("backend", "cpu")));
  for (const std::string& fault : share.faults) warn(fault);
  return std::make_unique<GuardedDevices>(processor_on(share.devices, warn));
}

std::unique_ptr<Processor> automatic_processor(const Devices& devices, const Warn& warn) {
  try {
    if (!devices.empty()) return std::make_unique<GuardedDevices>(processor_on(devices, warn), warn);
  } catch (const RunError& error) {
    warn(fmt::format("the run starts on the CPU, after this: {}", error.what()));
  }
  return std::make_unique<CpuProcessor>();
}

}  // namespace

std::vector<std::string> backend_names() { return {"auto", "cpu", "cuda", "opencl"}; }

std::unique_ptr<Processor> choose_processor(const ProcessorRequest& request, const SolverSettings& settings,
                                            const Warn& warn, const DeviceSource& source) {
  find_name("back end", request.name, backend_names());
  const std::string api = api_of(request);
  if (api == "cpu") {
    if (!request.devices.empty())
      throw InputError(mention::option("device"),
                       "the cpu back end has no devices; use " + mention::option("threads"));
    return std::make_unique<CpuProcessor>();
  }
  if (api != "auto")
    return named_processor(devices_by_name(api, request, settings, warn, source.list), request, warn);
  if (!request.devices.empty())
    return named_processor(devices_by_number(request, settings, source.list), request, warn);
  return automatic_processor(automatic_devices(request, settings, warn, source), warn);
}

}  // namespace eccentra
