#include "cli/campaigns/sample_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/output/staging.hpp"
#include "io/run/campaign_run.hpp"
#include "kernels/device/device_processor.hpp"
#include "kernels/device/guarded_devices.hpp"
#include "kernels/device/samples.hpp"

namespace eccentra::cli {
namespace {

constexpr double sample_seconds_on_a_gpu = 2;
constexpr double sample_seconds_elsewhere = 0.1;
constexpr double most_sample_bytes = 1e9;
constexpr std::size_t sample_record_count = 16;

struct SampleRunKind {
  const char* name;
  const char* model;
  const char* axes;
  const char* rest;
};

constexpr std::array<SampleRunKind, 7> sample_kinds{{
    {"disc, exact", R"(kind = "disc")", "", ""},
    {"disc, newmark", R"(kind = "disc")", "", "[solver]\nmethod = \"newmark\""},
    {"disc, fft", R"(kind = "disc")", "", "[solver]\nmethod = \"fft\""},
    {"plan under pairs", "kind = \"plan\"\ncomponents = 2", "aspect_ratio = 0.5\ncross_eccentricity = 0.1",
     ""},
    {"twelve storeys", R"(kind = "building")", "storeys = 12", "[output]\nvariables = [\"flexible_drift\"]"},
    {"yielding storey", R"(kind = "inelastic-plan")", "strength_reduction = 4", ""},
    {"yielding tower", R"(kind = "inelastic-building")", "strength_reduction = 4\nstoreys = 4",
     "[output]\nvariables = [\"flexible_drift\"]"},
}};

/// Pairs of 30 s.
std::vector<Record> sample_records() {
  std::vector<Record> records;
  for (std::size_t r = 0; r < sample_record_count; ++r)
    records.push_back({.name = fmt::format("sample-{}", r),
                       .direction = r % 2 == 0 ? "000" : "090",
                       .group = fmt::format("sample-pair-{}", r / 2),
                       .dt = 0.005,
                       .acceleration = sample_shaking(6000, r + 1),
                       .orientation = Orientation::horizontal});
  return records;
}

/// It has 2 size^3 systems.
Campaign sample_campaign(const SampleRunKind& kind, std::size_t size, const Warn& warn) {
  const auto axis = [](double from, double to, std::size_t count) {
    return count == 1 ? fmt::format("{}", to)
                      : fmt::format("{{ from = {}, to = {}, count = {} }}", from, to, count);
  };
  return parse_campaign(
      fmt::format(
          "[model]\n{}\n[grid]\n{}\neccentricity = {}\nfrequency_ratio = {}\nperiod = {}\ndamping = 0.05\n"
          "[records]\narrays = {}\n{}\n",
          kind.model, kind.axes, axis(0.02, 0.3, size), axis(0.8, 1.6, 2 * size), axis(0.3, 2, size),
          sample_record_count, kind.rest),
      kind.name, warn, sample_records());
}

SampleRun time_sample_run(const std::shared_ptr<Device>& device, const SampleRunKind& kind) {
  const Warn quiet = [](const std::string& /*message*/) {};
  auto owned = std::make_unique<DeviceProcessor>(std::vector{device});
  const DeviceProcessor& metered = *owned;
  GuardedDevices processor(std::move(owned));
  const double wanted = device->info().is_gpu ? sample_seconds_on_a_gpu : sample_seconds_elsewhere;

  SampleRun run{kind.name};
  for (std::size_t size = 1;; size = size * 3 / 2 + 1) {
    const Campaign campaign = sample_campaign(kind, size, quiet);
    const ResultsHeader header = results_header(campaign, "");
    if (payload_bytes(header) > most_sample_bytes) return run;
    preflight(campaign, quiet);
    const StagingFolder folder(std::filesystem::temp_directory_path());
    const RunSetup setup{
        .output = folder.path() / "sample.h5", .workers = {&processor, default_threads()}, .warn = quiet};
    if (size > 1) {
      try {
        rehearse_campaign(campaign, setup);
      } catch (const InputError&) {  // the disk has no room for a larger one
        return run;
      }
    }

    std::atomic<bool> stop = false;
    const DeviceUsage before = metered.usage();
    const auto start = std::chrono::steady_clock::now();
    compute_campaign(campaign, setup, stop);
    run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const DeviceUsage after = metered.usage();
    run.analyses = analysis_count(header);
    run.busy_share = (after.busy_seconds - before.busy_seconds) / run.seconds;
    run.full_share = (after.steps_in_full_launches - before.steps_in_full_launches) /
                     std::max(after.system_steps - before.system_steps, 1.0);
    if (size > 1 && run.seconds >= wanted) return run;  // the first run loads or compiles the kernels
  }
}

}  // namespace

void time_sample_runs(const std::shared_ptr<Device>& device,
                      const std::function<void(const SampleRun&)>& report) {
  for (const SampleRunKind& kind : sample_kinds) {
    if (std::string_view(kind.name).ends_with("fft") && !device->info().fft_fault.empty()) continue;
    try {
      report(time_sample_run(device, kind));
    } catch (const std::exception& error) {
      report({.kind = kind.name, .failure = cause_of(error)});
    }
  }
}

}  // namespace eccentra::cli
