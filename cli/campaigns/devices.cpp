#include <fmt/format.h>

#include <memory>

#include "cli/commands.hpp"
#include "engine/campaign/threads.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/parity.hpp"
#include "support/readable.hpp"
#include "support/version.hpp"

namespace eccentra::cli {
namespace {

std::string device_lines(const DeviceInfo& device) {
  std::string text = fmt::format("{:<10}{}\n", device.id, device.name);
  const auto add = [&](const std::string& line) { text += fmt::format("{:<10}{}\n", "", line); };
  add(fmt::format("{}, {} compute units, {}, {}",
                  device.is_gpu ? "GPU" : "not a GPU (used only when asked for by name)",
                  device.compute_units, readable_bytes(static_cast<double>(device.memory)),
                  device.has_double ? "single and double precision" : "no double precision"));
  add(device.driver);
  if (!device.fault.empty()) add("unusable: " + device.fault);
  if (!device.fft_fault.empty()) add("no fft method: " + device.fft_fault);
  return text;
}

/// @return Whether the device passed.
bool print_verification(const std::shared_ptr<Device>& device) {
  print(fmt::format("\n{}: largest error against the CPU\n", device->info().id));
  std::size_t checks = 0;
  std::size_t failures = 0;
  check_parity(device, [&](const ParityResult& result) {
    ++checks;
    failures += result.passed() ? 0 : 1;
    print(fmt::format(
        "  {:<5}{:<28}{:<25}{}\n", result.passed() ? "ok" : "FAIL", result.problem, result.solver,
        result.failure.empty() ? fmt::format("{:.1e} (allowed {:.0e})", result.error, result.allowed)
                               : result.failure));
  });
  if (failures == 0) {
    print(fmt::format("{}: millions of system-steps a second\n", device->info().id));
    time_device(device, [](const DeviceTiming& timing) {
      print(fmt::format("  {:<18}{:>10.0f}\n", timing.solver, timing.steps_per_second / 1e6));
    });
  }
  print(fmt::format("{}: {}, {} of {} checks agree\n", device->info().id, failures == 0 ? "PASSED" : "FAILED",
                    checks - failures, checks));
  return failures == 0;
}

ExitCode list_and_verify(bool verify) {
  print(fmt::format("eccentra {}\n{:<10}{}, {} threads\n", version(), "cpu", CpuBackend().description(),
                    default_threads()));
  std::vector<std::shared_ptr<Device>> usable;
  for (const std::string api : device_apis) {
    const DeviceList list = list_devices(api);
    if (list.devices.empty()) print(fmt::format("{:<10}unusable: {}\n", api, list.fault));
    for (const std::shared_ptr<Device>& device : list.devices) {
      print(device_lines(device->info()));
      if (device->info().fault.empty()) usable.push_back(device);
    }
  }
  if (!verify) return ExitCode::done;
  if (usable.empty()) print("\nThere is no usable device to verify.\n");
  bool passed = true;
  for (const std::shared_ptr<Device>& device : usable) passed = print_verification(device) && passed;
  return passed ? ExitCode::done : ExitCode::run_failed;
}

}  // namespace

void add_devices_command(const Command& program) {
  const auto verify = std::make_shared<bool>(false);
  const Command command = program.subcommand("devices", "List the hardware that campaigns can run on");
  command.flag("--verify", *verify,
               "Check each device against the CPU and time it; exit code 3 if one disagrees");
  command.action([verify] { return list_and_verify(*verify); });
}

}  // namespace eccentra::cli
