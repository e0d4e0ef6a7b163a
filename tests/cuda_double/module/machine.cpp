#include "tests/cuda_double/module/machine.hpp"

#include <algorithm>
#include <cstdio>

#include "tests/cuda_double/module/environment.hpp"
#include "tests/cuda_double/module/rules.hpp"

namespace eccentra::cuda_double {
namespace {

constexpr const char* no_leak = "every buffer, stream and plan must be released";

}  // namespace

Machine::Machine() { reset(settings_from_environment()); }

Machine::~Machine() {
  const Tally all = tally();
  if (settings.report)
    std::fprintf(stderr,
                 "CUDA double: %d calls, %d launches, %d transforms, %d GPUs used, %zu bytes at most\n",
                 all.calls, all.launches, all.transforms, all.gpus_used, all.peak_bytes);
  require(all.held == 0, no_leak);
}

void Machine::reset(const Settings& wanted) {
  require(tally().held == 0, no_leak);
  settings = wanted;
  counts = {};
  broken = false;
  gpus.assign(static_cast<std::size_t>(std::max(settings.gpus, 1)), {});
  current_gpu = 0;
}

Tally Machine::tally() const {
  Tally all = counts;
  for (const Gpu& gpu : gpus) all.gpus_used += gpu.launched ? 1 : 0;
  all.held = static_cast<int>(buffers.size() + pinned.size() + streams.size() + plans.size());
  return all;
}

cudaError_t Machine::admit(int gpu, Need need) {
  require(gpu >= 0 && gpu < std::ssize(gpus), "a device's number must be below the count");
  Gpu& state = gpus[gpu];
  const bool counted = settings.failing_gpu < 0 || settings.failing_gpu == gpu;
  if (counted && ++counts.calls == settings.fail_at) {
    state.exhausted = settings.failure == Failure::exhausted;
    broken = settings.failure == Failure::sticky;
    return broken ? cudaErrorIllegalAddress : cudaErrorMemoryAllocation;
  }
  if (need == Need::facts) return cudaSuccess;
  if (gpu == settings.busy_gpu) return cudaErrorDevicesUnavailable;
  if (broken) return cudaErrorIllegalAddress;
  return state.exhausted && need == Need::memory ? cudaErrorMemoryAllocation : cudaSuccess;
}

bool Machine::reserve(std::size_t bytes) {
  std::size_t& used = gpus[current_gpu].used;
  if (bytes > total_bytes() - used) return false;
  used += bytes;
  counts.peak_bytes = std::max(counts.peak_bytes, used);
  return true;
}

int Machine::gpu_of(cudaStream_t stream) const {
  require(streams.contains(stream), "a stream must have been made, and not destroyed");
  return streams.at(stream)->gpu;
}

std::shared_ptr<Pages> Machine::require_on_device(const void* start, std::size_t bytes) const {
  const auto* first = static_cast<const std::byte*>(start);
  const auto next = buffers.upper_bound(first);
  require(next != buffers.begin(), "a device address must lie in a buffer");
  const auto& [base, buffer] = *std::prev(next);
  require(first + bytes <= base + buffer.pages->size(), "a range must lie within one buffer");
  require(buffer.gpu == current_gpu, "a buffer must be on the current device");
  return buffer.pages;
}

Machine& machine() {
  static Machine only;
  return only;
}

}  // namespace eccentra::cuda_double

const eccentra::cuda_double::Control* eccentra_cuda_double() {
  using namespace eccentra::cuda_double;
  static constexpr Control control{[](const Settings& settings) {
                                     const std::scoped_lock lock(machine().mutex);
                                     machine().reset(settings);
                                   },
                                   [] {
                                     const std::scoped_lock lock(machine().mutex);
                                     return machine().tally();
                                   }};
  return &control;
}
