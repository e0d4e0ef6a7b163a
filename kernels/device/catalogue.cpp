#include "kernels/device/catalogue.hpp"

#include <algorithm>
#include <filesystem>

#include "support/module.hpp"

namespace eccentra {

DeviceList list_devices(const std::string& api) {
  DeviceList list;
  const ModuleEntry entry = load_module(api, ("eccentra_list_" + api).c_str());
  if (entry.address != nullptr) {
    reinterpret_cast<decltype(&eccentra_list_cuda)>(entry.address)(list);
  } else {
    list.fault = entry.failure == module_not_built ? entry.failure : "no driver (" + entry.failure + ")";
  }
  return list;
}

bool may_have_gpu() {
  // NVIDIA (with Jetson), Windows' subsystem for Linux, AMD, Arm, and any GPU that the kernel can render
  // with.
  constexpr std::array nodes{"/dev/nvidiactl", "/proc/driver/nvidia", "/dev/nvgpu", "/dev/dxg",
                             "/dev/kfd",       "/dev/mali0"};
  std::error_code absent;
  const std::filesystem::directory_iterator rendering("/dev/dri", absent);
  return std::any_of(nodes.begin(), nodes.end(),
                     [&](const char* node) { return std::filesystem::exists(node, absent); }) ||
         std::any_of(begin(rendering), end(rendering), [](const auto& entry) {
           return entry.path().filename().string().starts_with("renderD");
         });
}

}  // namespace eccentra
