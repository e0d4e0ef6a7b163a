// The CUDA adapter.

#include <cuda_runtime_api.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "kernels/device/cuda/cufft_plans.hpp"
#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/named_errors.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {

/// The errors after which, by NVIDIA's account, the process must be started again to use CUDA.
constexpr std::array fatal_errors{
    cudaErrorIllegalAddress,      cudaErrorLaunchTimeout,      cudaErrorAssert,
    cudaErrorHardwareStackError,  cudaErrorIllegalInstruction, cudaErrorMisalignedAddress,
    cudaErrorInvalidAddressSpace, cudaErrorInvalidPc,          cudaErrorLaunchFailure,
    cudaErrorMpsClientTerminated};

void check(cudaError_t result, const char* action) {
  if (result == cudaSuccess) return;
  cudaGetLastError();  // clears it, if it can be cleared
  const std::string message = std::string("CUDA could not ") + action + ": " + cudaGetErrorString(result);
  if (result == cudaErrorMemoryAllocation) throw DeviceMemoryError(message);
  if (std::ranges::find(fatal_errors, result) != fatal_errors.end())
    throw AllDevicesLost(message +
                         "; CUDA now refuses every card until the program, or Python, is started again");
  throw RunError(message);
}

std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

/// The current device belongs to the thread, and any thread may call.
void select(int device) { check(cudaSetDevice(device), "select the device"); }

class CudaStream final : public DeviceStream {
 public:
  CudaStream(int device, const DeviceInfo& info) : device_(device), info_(info) {
    on_device([&] {
      // By default a waiting thread spins, on a core that could be preparing the next batch.
      check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "let waiting threads sleep");
      check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "make a stream");
    });
  }

  CudaStream(const CudaStream&) = delete;
  CudaStream& operator=(const CudaStream&) = delete;

  ~CudaStream() override {
    cudaSetDevice(device_);
    cudaStreamSynchronize(stream_);
    plans_.reset();
    for (void* buffer : buffers_) cudaFree(buffer);
    cudaFreeHost(pinned_);
    cudaStreamDestroy(stream_);
  }

  void allocate(DeviceBuffer buffer, std::size_t bytes) override {
    on_device([&] {
      check(cudaFree(std::exchange(address(buffer), nullptr)), "free memory");
      void* fresh = nullptr;  // a failed call may leave anything here
      check(cudaMalloc(&fresh, bytes), "allocate memory");
      address(buffer) = fresh;
    });
  }

  // The caller may drop the bytes at once, and the runtime does not promise to have staged them.
  void upload(DeviceBuffer buffer, std::span<const std::byte> bytes, std::size_t offset) override {
    on_device([&] {
      check(cudaMemcpyAsync(static_cast<std::byte*>(address(buffer)) + offset, bytes.data(), bytes.size(),
                            cudaMemcpyHostToDevice, stream_),
            "upload");
      check(cudaStreamSynchronize(stream_), "upload");
    });
  }

  void download(DeviceBuffer buffer, std::span<std::byte> bytes) override {
    on_device([&] {
      check(cudaStreamSynchronize(stream_), "finish a kernel");
      check(cudaMemcpyAsync(bytes.data(), address(buffer), bytes.size(), cudaMemcpyDeviceToHost, stream_),
            "download");
      check(cudaStreamSynchronize(stream_), "download");
    });
  }

  void launch(DeviceKernel kernel, KernelVariant variant, LaunchSize size, std::uint32_t first,
              std::uint32_t last) override {
    std::array<void*, device_buffer_count + 2> arguments{};
    for (std::size_t b = 0; b < device_buffer_count; ++b) arguments.at(b) = &buffers_.at(b);
    arguments[device_buffer_count] = &first;
    arguments[device_buffer_count + 1] = &last;
    const void* code =
        is_yielding(kernel) ? cuda_inelastic_kernel(kernel, variant) : cuda_kernel(kernel, variant);
    on_device([&] {
      check(cudaLaunchKernel(code, dim3(static_cast<unsigned>(size.groups)), dim3(ECC_LANES),
                             arguments.data(), size.shared_bytes, stream_),
            "launch a kernel");
    });
  }

  void inverse_transforms(bool wide, std::size_t length, std::size_t count) override {
    on_device([&] { plans_->inverse(stream_, address(DeviceBuffer::transforms), wide, length, count); });
  }

  // The card copies pinned memory several times as fast, but pinning is slow, and a system may refuse it.
  std::span<std::byte> staging(std::size_t bytes) override {
    if (bytes > pinned_bytes_)
      on_device([&] {
        pinned_bytes_ = bytes + bytes / 2;
        check(cudaFreeHost(std::exchange(pinned_, nullptr)), "free the host's memory");
        void* fresh = nullptr;
        const cudaError_t result = cudaMallocHost(&fresh, pinned_bytes_);
        if (result == cudaErrorMemoryAllocation) return static_cast<void>(cudaGetLastError());
        check(result, "pin the host's memory");
        pinned_ = fresh;
      });
    return pinned_ != nullptr ? std::span(static_cast<std::byte*>(pinned_), bytes)
                              : DeviceStream::staging(bytes);
  }

 private:
  template <class Work>
  void on_device(const Work& work) const {
    in_name_of(info_, [&] {
      select(device_);
      work();
    });
  }

  void*& address(DeviceBuffer buffer) { return buffers_.at(static_cast<std::size_t>(buffer)); }

  int device_;
  const DeviceInfo& info_;
  cudaStream_t stream_ = nullptr;
  std::array<void*, device_buffer_count> buffers_{};
  void* pinned_ = nullptr;
  std::size_t pinned_bytes_ = 0;  ///< Those last asked for.
  std::optional<CufftPlans> plans_{std::in_place};
};

class CudaDevice final : public Device {
 public:
  CudaDevice(int number, int driver_version) : number_(number) {
    cudaDeviceProp properties{};
    const cudaError_t result = cudaGetDeviceProperties(&properties, number);
    compute_ = std::to_string(properties.major) + "." + std::to_string(properties.minor);
    info_ = {.id = "cuda:" + std::to_string(number),
             .name = static_cast<const char*>(properties.name),
             .driver = "CUDA " + version_text(driver_version) + ", compute " + compute_,
             .is_gpu = true,
             .has_double = true,
             .compute_units = static_cast<std::size_t>(properties.multiProcessorCount),
             .memory = properties.totalGlobalMem,
             .fault = result == cudaSuccess ? "" : cudaGetErrorString(result),
             .fft_fault = cufft_fault(),
             .integrated = properties.integrated != 0};
  }

  const DeviceInfo& info() const override { return info_; }

  std::size_t usable_memory() override {
    return in_name_of(info_, [&] {
      std::size_t free = 0;
      std::size_t total = 0;
      select(number_);
      check(cudaMemGetInfo(&free, &total), "find the free memory");
      return free;
    });
  }

  std::unique_ptr<DeviceStream> open_stream() override {
    return std::make_unique<CudaStream>(number_, info_);
  }

  // Only the driver knows which code it can load. All the kernels are built for the same cards.
  std::string probe() override {
    cudaFuncAttributes attributes{};
    cudaError_t result = cudaSetDevice(number_);
    if (result == cudaSuccess)
      result = cudaFuncGetAttributes(&attributes, cuda_kernel(DeviceKernel::sweep, {}));
    if (result == cudaSuccess) return {};
    cudaGetLastError();
    const std::string cause = cudaGetErrorString(result);
    switch (result) {
      case cudaErrorDevicesUnavailable:
        return "it is busy (" + cause + ")";
      case cudaErrorNoKernelImageForDevice:
      case cudaErrorInvalidDeviceFunction:
      case cudaErrorUnsupportedPtxVersion:
      case cudaErrorJitCompilerNotFound:
      case cudaErrorJitCompilationDisabled:
        return "this build has no code for compute " + compute_ + " that the driver can load (" + cause +
               "); build for it with CMAKE_CUDA_ARCHITECTURES, or try --backend opencl";
      default:
        return "it does not start (" + cause + ")";
    }
  }

 private:
  int number_;
  std::string compute_;
  DeviceInfo info_;
};

}  // namespace
}  // namespace eccentra

void eccentra_list_cuda(eccentra::DeviceList& list) {
  int driver_version = 0;
  int count = 0;
  cudaDriverGetVersion(&driver_version);
  const cudaError_t result = cudaGetDeviceCount(&count);
  if (driver_version == 0 || result == cudaErrorStubLibrary) {
    list.fault = "no driver (NVIDIA's is not installed)";
  } else if (result == cudaErrorInsufficientDriver) {
    list.fault = "no driver that is new enough (it has CUDA " + eccentra::version_text(driver_version) +
                 ", and this build needs " + eccentra::version_text(CUDART_VERSION) + ")";
    list.faulty_driver = true;
  } else if (result != cudaSuccess || count == 0) {
    list.fault = std::string("no device (") +
                 cudaGetErrorString(result == cudaSuccess ? cudaErrorNoDevice : result) + ")";
    list.faulty_driver = result != cudaSuccess && result != cudaErrorNoDevice;
  } else {
    for (int number = 0; number < count; ++number)
      list.devices.push_back(std::make_shared<eccentra::CudaDevice>(number, driver_version));
  }
}
