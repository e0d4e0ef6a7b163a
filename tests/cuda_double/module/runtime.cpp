// The calls of the CUDA runtime that the product makes. A stream does its work only when it is waited for,
// which is as late as a card may. A call that releases something does so even when it reports an error.

#include <cuda_runtime_api.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/flush_denormals.hpp"
#include "tests/cuda_double/module/block.hpp"
#include "tests/cuda_double/module/machine.hpp"
#include "tests/cuda_double/module/shared_memory.hpp"

using namespace eccentra::cuda_double;

namespace {

thread_local cudaError_t last_error = cudaSuccess;

cudaError_t noted(cudaError_t result) {
  if (result != cudaSuccess) last_error = result;
  return result;
}

/// Does `work` on the locked machine, unless the call is to fail.
template <class Work>
cudaError_t runtime_call(int gpu, Need need, const Work& work) {
  const std::scoped_lock lock(machine().mutex);
  const cudaError_t result = machine().admit(gpu, need);
  return noted(result == cudaSuccess ? work(machine()) : result);
}

cudaError_t load_code(const Settings& settings) {
  return settings.compute < settings.oldest_code ? cudaErrorNoKernelImageForDevice : cudaSuccess;
}

/// If the call is to fail, the stream's work is lost.
cudaError_t wait_for(cudaStream_t stream, bool destroy) {
  Machine& state = machine();
  std::unique_lock lock(state.mutex);
  const int gpu = state.gpu_of(stream);
  const std::vector<Deferred> calls = std::exchange(state.streams.at(stream)->waiting, {});
  if (destroy) state.streams.erase(stream);
  if (!destroy && !state.gpus[gpu].blocking_sync) ++state.counts.spinning_waits;
  const cudaError_t result = state.admit(gpu, Need::context);
  lock.unlock();
  if (result == cudaSuccess)
    for (const Deferred& call : calls) call.work();
  return noted(result);
}

/// The host's side is neither safe to change nor fit to read until the copy is waited for.
std::function<void()> deferred_copy(void* dst, const void* src, std::size_t count, cudaMemcpyKind kind) {
  if (kind == cudaMemcpyDeviceToHost) std::memset(dst, poison, count);
  const auto* const source = static_cast<const std::byte*>(src);
  return [=, given = std::vector(source, source + (kind == cudaMemcpyHostToDevice ? count : 0))] {
    require(given.empty() || std::memcmp(given.data(), src, count) == 0,
            "an upload's source must stay as it is until it is waited for");
    std::memcpy(dst, src, count);
  };
}

using Addresses = std::array<void*, eccentra::device_buffer_count>;

/// Every kernel takes the buffers and then two numbers.
template <class... Pointers>
void call_kernel(const void* code, unsigned first, unsigned last, Pointers... buffers) {
  reinterpret_cast<void (*)(Pointers..., unsigned, unsigned)>(const_cast<void*>(code))(buffers..., first,
                                                                                       last);
}

}  // namespace

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorDevicesUnavailable:
      return "CUDA-capable device(s) is/are busy or unavailable";
    case cudaErrorIllegalAddress:
      return "an illegal memory access was encountered";
    case cudaErrorNoDevice:
      return "no CUDA-capable device is detected";
    case cudaErrorNoKernelImageForDevice:
      return "no kernel image is available for execution on the device";
    default:
      return "unrecognized error code";
  }
}

cudaError_t cudaDriverGetVersion(int* version) {
  const std::scoped_lock lock(machine().mutex);
  *version = machine().settings.driver;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  return runtime_call(0, Need::facts, [&](const Machine& state) {
    if (state.settings.driver / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
    *count = state.settings.gpus;
    return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int device) {
  return runtime_call(device, Need::facts, [&](const Machine& state) {
    *prop = {};
    std::snprintf(static_cast<char*>(prop->name), sizeof prop->name, "test double, not a GPU");
    prop->major = state.settings.compute / 10;
    prop->minor = state.settings.compute % 10;
    prop->multiProcessorCount = state.settings.multiprocessors;
    prop->totalGlobalMem = state.total_bytes();
    prop->integrated = device == state.settings.integrated_gpu ? 1 : 0;
    return cudaSuccess;
  });
}

cudaError_t cudaSetDevice(int device) {
  return runtime_call(device, Need::context, [&](const Machine& /*state*/) {
    current_gpu = device;
    return cudaSuccess;
  });
}

cudaError_t cudaSetDeviceFlags(unsigned flags) {
  return runtime_call(current_gpu, Need::context, [&](Machine& state) {
    state.gpus[current_gpu].blocking_sync =
        (flags & cudaDeviceScheduleMask) == cudaDeviceScheduleBlockingSync;
    return cudaSuccess;
  });
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return runtime_call(current_gpu, Need::context, [&](const Machine& state) {
    *total = state.total_bytes();
    *free = *total - state.gpus[current_gpu].used;
    return cudaSuccess;
  });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attr, const void* func) {
  require(func != nullptr, "a kernel must exist");
  return runtime_call(current_gpu, Need::context, [&](const Machine& state) {
    *attr = {};
    return load_code(state.settings);
  });
}

cudaError_t cudaFuncSetAttribute(const void* func, cudaFuncAttribute attr, int value) {
  require(attr == cudaFuncAttributeMaxDynamicSharedMemorySize, "no other attribute of a kernel is imitated");
  return runtime_call(current_gpu, Need::context, [&](Machine& state) {
    if (static_cast<std::size_t>(value) > most_shared_bytes) return cudaErrorInvalidValue;
    state.gpus[current_gpu].shared_bytes[func] = static_cast<std::size_t>(value);
    return cudaSuccess;
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return runtime_call(current_gpu, Need::memory, [&](Machine& state) {
    auto made = std::make_unique<Stream>(Stream{current_gpu});
    *stream = reinterpret_cast<cudaStream_t>(made.get());
    state.streams[*stream] = std::move(made);
    return cudaSuccess;
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) { return wait_for(stream, false); }

cudaError_t cudaStreamDestroy(cudaStream_t stream) { return wait_for(stream, true); }

cudaError_t cudaMalloc(void** ptr, std::size_t size) {
  return runtime_call(current_gpu, Need::memory, [&](Machine& state) {
    *ptr = nullptr;
    if (size == 0) return cudaSuccess;
    if (!state.reserve(size)) return cudaErrorMemoryAllocation;
    auto pages = std::make_shared<Pages>(size);
    std::byte* start = pages->data();
    if (!state.settings.skip_kernels) std::memset(start, poison, size);
    state.buffers[start] = {current_gpu, std::move(pages)};
    *ptr = start;
    return cudaSuccess;
  });
}

cudaError_t cudaFree(void* ptr) {
  if (ptr == nullptr) return cudaSuccess;
  Machine& state = machine();
  const std::scoped_lock lock(state.mutex);
  const auto freed = state.buffers.extract(static_cast<const std::byte*>(ptr));
  require(!freed.empty(), "only the start of a buffer may be freed, and only once");
  state.gpus[freed.mapped().gpu].used -= freed.mapped().pages->size();
  return noted(state.admit(freed.mapped().gpu, Need::context));
}

cudaError_t cudaMallocHost(void** ptr, std::size_t size) {
  return runtime_call(current_gpu, Need::memory, [&](Machine& state) {
    auto pages = std::make_unique<Pages>(size);
    *ptr = pages->data();
    if (!state.settings.skip_kernels) std::memset(*ptr, poison, size);
    state.pinned[*ptr] = std::move(pages);
    return cudaSuccess;
  });
}

cudaError_t cudaFreeHost(void* ptr) {
  if (ptr == nullptr) return cudaSuccess;
  Machine& state = machine();
  const std::scoped_lock lock(state.mutex);
  require(state.pinned.erase(ptr) == 1, "only pinned memory may be freed as such, and only once");
  return noted(state.admit(current_gpu, Need::context));
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, std::size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return runtime_call(current_gpu, Need::context, [&](const Machine& state) {
    require(state.gpu_of(stream) == current_gpu, "a copy's stream must be on the current device");
    if (count == 0) return cudaSuccess;
    Deferred& call = state.streams.at(stream)->waiting.emplace_back();
    if (kind != cudaMemcpyDeviceToHost) call.buffers.push_back(state.require_on_device(dst, count));
    if (kind != cudaMemcpyHostToDevice) call.buffers.push_back(state.require_on_device(src, count));
    call.work = deferred_copy(dst, src, count, kind);
    return cudaSuccess;
  });
}

cudaError_t cudaLaunchKernel(const void* func, dim3 grid, dim3 block, void** args, std::size_t shared,
                             cudaStream_t stream) {
  require(func != nullptr, "a kernel must exist");
  require(grid.x >= 1 && grid.x <= INT32_MAX, "a grid must have from 1 to 2^31 - 1 blocks");
  require(block.x >= 1 && block.x <= 1024, "a block must have from 1 to 1,024 threads");
  require(grid.y == 1 && grid.z == 1 && block.y == 1 && block.z == 1, "only one dimension is imitated");
  Addresses buffers{};
  for (std::size_t b = 0; b < buffers.size(); ++b) buffers[b] = *static_cast<void**>(args[b]);
  const unsigned first = *static_cast<unsigned*>(args[buffers.size()]);
  const unsigned last = *static_cast<unsigned*>(args[buffers.size() + 1]);

  Deferred call{[=] {
    const eccentra::FlushDenormals flush;  // as --ftz does, though that spares double precision
    run_grid(grid.x, block.x, shared, [&] {
      std::apply([&](auto... addresses) { call_kernel(func, first, last, addresses...); }, buffers);
    });
  }};
  return runtime_call(current_gpu, Need::memory, [&](Machine& state) {
    require(state.gpu_of(stream) == current_gpu, "a launch's stream must be on the current device");
    for (const void* buffer : buffers)
      if (buffer != nullptr) call.buffers.push_back(state.require_on_device(buffer, 1));
    Gpu& gpu = state.gpus[current_gpu];
    if (shared > gpu.shared_bytes.try_emplace(func, usual_shared_bytes).first->second)
      return cudaErrorInvalidValue;
    ++state.counts.launches;
    gpu.launched = true;
    const cudaError_t result = load_code(state.settings);
    if (result == cudaSuccess && !state.settings.skip_kernels)
      state.streams.at(stream)->waiting.push_back(std::move(call));
    return result;
  });
}
