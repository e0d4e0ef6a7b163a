#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "cli/campaigns/sample_runs.hpp"
#include "cli/commands.hpp"
#include "engine/campaign/threads.hpp"
#include "kernels/cpu_processor.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/parity.hpp"
#include "support/readable.hpp"
#include "support/version.hpp"

namespace eccentra::cli {
namespace {

std::string device_lines(const DeviceInfo& device, const std::string& fault) {
  std::string text = fmt::format("{:<10}{}\n", device.id, device.name);
  const auto add = [&](const std::string& line) { text += fmt::format("{:<10}{}\n", "", line); };
  add(fmt::format("{}, {} compute units, {}, {}",
                  device.is_gpu ? "GPU" : "not a GPU (used only when asked for by name)",
                  device.compute_units, readable_bytes(static_cast<double>(device.memory)),
                  device.has_double ? "single and double precision" : "no double precision"));
  add(device.driver);
  if (!fault.empty()) add("unusable: " + fault);
  if (!device.fft_fault.empty()) add("no fft method: " + device.fft_fault);
  return text;
}

/// @return Whether every run finished.
bool print_sample_runs(const std::shared_ptr<Device>& device) {
  print(fmt::format("{}: whole runs with {}, on records of 6,000 samples\n", device->info().id,
                    readable_count(default_threads(), "thread")));
  constexpr const char* row = "  {:<18}{:>12}{:>19}{:>13}{:>15}\n";
  print(fmt::format(row, "campaign", "analyses", "analyses a second", "device busy", "full launches"));
  bool finished = true;
  time_sample_runs(device, [&](const SampleRun& run) {
    const auto percent = [](double share) { return fmt::format("{:.0f}%", 100 * share); };
    finished = finished && run.failure.empty();
    print(run.failure.empty() ? fmt::format(row, run.kind, readable_count(run.analyses),
                                            readable_count(std::round(run.analyses / run.seconds)),
                                            percent(run.busy_share), percent(run.full_share))
                              : fmt::format("  {:<18}FAIL {}\n", run.kind, run.failure));
  });
  return finished;
}

/// @return Whether the device passed.
bool print_verification(const std::shared_ptr<Device>& device, bool timed) {
  print(fmt::format("\n{}: largest error against the CPU\n", device->info().id));
  std::size_t checks = 0;
  std::size_t failures = 0;
  check_parity(device, [&](const ParityResult& result) {
    ++checks;
    failures += result.passed() ? 0 : 1;
    print(fmt::format(
        "  {:<5}{:<36}{:<25}{}\n", result.passed() ? "ok" : "FAIL", result.problem, result.solver,
        result.failure.empty() ? fmt::format("{:.1e} (allowed {:.0e})", result.error, result.allowed)
                               : result.failure));
  });
  if (failures == 0 && timed) {
    print(fmt::format("{}: millions of system-steps a second\n", device->info().id));
    time_device(device, [](const DeviceTiming& timing) {
      print(fmt::format("  {:<18}{:>10.0f}\n", timing.solver, timing.steps_per_second / 1e6));
    });
  }
  const bool passed = failures == 0 && (!timed || print_sample_runs(device));
  print(fmt::format("{}: {}, {} of {} checks agree\n", device->info().id, passed ? "PASSED" : "FAILED",
                    checks - failures, checks));
  return passed;
}

struct DevicesOptions {
  bool verify = false;
  bool untimed = false;
};

ExitCode list_and_verify(const DevicesOptions& options) {
  if (options.untimed && !options.verify) throw InputError("--no-timing", "goes with --verify; add that");
  print(fmt::format("eccentra {}\n{:<10}{}, {} threads\n", version(), "cpu", CpuProcessor().description(),
                    default_threads()));
  std::vector<std::shared_ptr<Device>> usable;
  for (const std::string api : device_apis) {
    const DeviceList list = list_devices(api);
    if (list.devices.empty()) print(fmt::format("{:<10}unusable: {}\n", api, list.fault));
    for (const std::shared_ptr<Device>& device : list.devices) {
      const std::string fault = device->info().fault.empty() ? device->probe() : device->info().fault;
      print(device_lines(device->info(), fault));
      if (fault.empty()) usable.push_back(device);
    }
  }
  if (!options.verify) return ExitCode::done;
  if (usable.empty()) print("\nThere is no usable device to verify.\n");
  bool passed = true;
  for (const std::shared_ptr<Device>& device : usable)
    passed = print_verification(device, !options.untimed) && passed;
  return passed ? ExitCode::done : ExitCode::run_failed;
}

}  // namespace

void add_devices_command(const Command& program) {
  const Command command = program.subcommand("devices", "List the hardware that campaigns can run on");
  DevicesOptions& options = command.runs(list_and_verify);
  command.flag("--verify", options.verify,
               "Check each device against the CPU and time it on whole runs; exit code 3 if one disagrees");
  command.flag("--no-timing", options.untimed, "With --verify: only check");
}

}  // namespace eccentra::cli
