// The OpenCL adapter.

#include <algorithm>
#include <array>
#include <cstdio>
#include <map>
#include <mutex>
#include <utility>

#include "kernels/device/named_errors.hpp"
#include "kernels/device/opencl/program.hpp"
#include "kernels/device/opencl/vkfft_plans.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra::opencl {
namespace {

constexpr std::array kernel_names{"sweep",    "transfer",  "reduce", "refine",
                                  "textbook", "inelastic", "towers", "frames"};

template <class Value>
Value device_value(cl_device_id device, cl_device_info name) {
  Value value{};
  clGetDeviceInfo(device, name, sizeof value, &value, nullptr);
  return value;
}

std::string device_text(cl_device_id device, cl_device_info name) {
  std::array<char, 1024> text{};
  clGetDeviceInfo(device, name, text.size() - 1, text.data(), nullptr);
  return text.data();
}

/// @param version  "OpenCL 1.2" and then the vendor's words.
bool is_before_1_2(const std::string& version) {
  std::pair number{0, 0};
  return std::sscanf(version.c_str(), "OpenCL %d.%d", &number.first, &number.second) == 2 &&
         number < std::pair(1, 2);
}

class OpenclDevice final : public Device {
 public:
  OpenclDevice(cl_platform_id platform, cl_device_id device, std::size_t number)
      : platform_(platform), device_(device) {
    const auto type = device_value<cl_device_type>(device, CL_DEVICE_TYPE);
    info_ = {.id = "opencl:" + std::to_string(number),
             .name = device_text(device, CL_DEVICE_NAME),
             .driver = device_text(device, CL_DEVICE_VERSION) + ", driver " +
                       device_text(device, CL_DRIVER_VERSION),
             .is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0 && (type & CL_DEVICE_TYPE_CPU) == 0,
             .has_double = device_value<cl_device_fp_config>(device, CL_DEVICE_DOUBLE_FP_CONFIG) != 0,
             .compute_units = std::max(1U, device_value<cl_uint>(device, CL_DEVICE_MAX_COMPUTE_UNITS)),
             .memory = device_value<cl_ulong>(device, CL_DEVICE_GLOBAL_MEM_SIZE)};
    info_.integrated =
        info_.is_gpu && device_value<cl_bool>(device, CL_DEVICE_HOST_UNIFIED_MEMORY) == CL_TRUE;
    if (is_before_1_2(device_text(device, CL_DEVICE_VERSION))) info_.fault = "its OpenCL is older than 1.2";
    if (device_value<std::size_t>(device, CL_DEVICE_MAX_WORK_GROUP_SIZE) < ECC_LANES)
      info_.fault = "its work groups are too small";
    if (device_value<cl_bool>(device, CL_DEVICE_COMPILER_AVAILABLE) == CL_FALSE)
      info_.fault = "its driver has no compiler";
    if (device_value<cl_bool>(device, CL_DEVICE_AVAILABLE) == CL_FALSE)
      info_.fault = "its driver says that it is not available";
  }

  const DeviceInfo& info() const override { return info_; }

  // OpenCL cannot say how much is free; a failed allocation makes batches smaller.
  std::size_t usable_memory() override {
    return std::min<std::size_t>(info_.memory, device_value<cl_ulong>(device_, CL_DEVICE_MAX_MEM_ALLOC_SIZE));
  }

  std::unique_ptr<DeviceStream> open_stream() override;

  std::string probe() override {
    try {
      context();
      return {};
    } catch (const RunError& error) {
      return std::string("it is busy or does not start (") + error.what() + ")";
    }
  }

  Kernel make_kernel(DeviceKernel kernel, KernelVariant variant) {
    const std::scoped_lock lock(mutex_);
    const DeviceKernel kind =
        is_yielding(kernel) ? kernel : DeviceKernel::sweep;  // the elastic ones share a text
    Program& program = programs_[{variant, kind}];
    if (!program) program = build_program(context_.get(), device_, variant, kind, info_.is_gpu);
    return create<Kernel>("find a kernel", clCreateKernel, program.get(),
                          kernel_names.at(static_cast<std::size_t>(kernel)));
  }

 private:
  cl_context context() {
    const std::scoped_lock lock(mutex_);
    if (!context_)
      context_ = create<Context>("open the device", clCreateContext, nullptr, 1, &device_, nullptr, nullptr);
    return context_.get();
  }

  cl_platform_id platform_;
  cl_device_id device_;
  DeviceInfo info_;
  std::mutex mutex_;
  Context context_;
  std::map<std::pair<KernelVariant, DeviceKernel>, Program> programs_;
};

class OpenclStream final : public DeviceStream {
 public:
  OpenclStream(OpenclDevice& owner, cl_platform_id platform, cl_device_id device, cl_context context)
      : owner_(owner),
        context_(context),
        queue_(create<Queue>("make a queue", clCreateCommandQueue, context, device, 0)),
        plans_(platform, device, context) {}

  OpenclStream(const OpenclStream&) = delete;
  OpenclStream& operator=(const OpenclStream&) = delete;
  ~OpenclStream() override { clFinish(queue_.get()); }

  void allocate(DeviceBuffer buffer, std::size_t bytes) override {
    memory(buffer).reset();
    on_queue([&] {
      memory(buffer) =
          create<Memory>("allocate memory", clCreateBuffer, context_, CL_MEM_READ_WRITE, bytes, nullptr);
    });
  }

  void upload(DeviceBuffer buffer, std::span<const std::byte> bytes, std::size_t offset) override {
    on_queue([&] {
      check(clEnqueueWriteBuffer(queue_.get(), memory(buffer).get(), CL_TRUE, offset, bytes.size(),
                                 bytes.data(), 0, nullptr, nullptr),
            "upload");
    });
  }

  void download(DeviceBuffer buffer, std::span<std::byte> bytes) override {
    on_queue([&] {
      check(clEnqueueReadBuffer(queue_.get(), memory(buffer).get(), CL_TRUE, 0, bytes.size(), bytes.data(), 0,
                                nullptr, nullptr),
            "finish a kernel and download");
    });
  }

  void launch(DeviceKernel kernel, KernelVariant variant, LaunchSize size, std::uint32_t first,
              std::uint32_t last) override {
    on_queue([&] {
      Kernel& object =
          kernels_[{kernel, variant}];  // streams must not share these, since they hold the arguments
      if (!object) object = owner_.make_kernel(kernel, variant);
      cl_uint index = 0;
      for (const Memory& buffer : buffers_) {
        cl_mem handle = buffer.get();
        check(clSetKernelArg(object.get(), index++, sizeof(cl_mem), &handle), "pass a buffer");
      }
      for (const std::uint32_t number : {first, last})
        check(clSetKernelArg(object.get(), index++, sizeof number, &number), "pass a number");
      if (size.shared_bytes > 0)
        check(clSetKernelArg(object.get(), index, size.shared_bytes, nullptr), "ask for local memory");
      const std::size_t lanes = ECC_LANES;
      const std::size_t threads = size.groups * lanes;
      check(clEnqueueNDRangeKernel(queue_.get(), object.get(), 1, nullptr, &threads, &lanes, 0, nullptr,
                                   nullptr),
            "launch a kernel");
      check(clFlush(queue_.get()), "launch a kernel");  // or the driver may join launches into one long one
    });
  }

  void inverse_transforms(bool wide, std::size_t length, std::size_t count) override {
    on_queue(
        [&] { plans_.inverse(queue_.get(), memory(DeviceBuffer::transforms).get(), wide, length, count); });
  }

 private:
  template <class Work>
  void on_queue(const Work& work) {
    in_name_of(owner_.info(), [&] {
      try {
        work();
      } catch (const DeviceMemoryError& error) {
        require_alive(queue_.get(), error);
        throw;
      }
    });
  }

  Memory& memory(DeviceBuffer buffer) { return buffers_.at(static_cast<std::size_t>(buffer)); }

  OpenclDevice& owner_;
  cl_context context_;
  Queue queue_;
  std::array<Memory, device_buffer_count> buffers_;
  std::map<std::pair<DeviceKernel, KernelVariant>, Kernel> kernels_;
  VkfftPlans plans_;
};

std::unique_ptr<DeviceStream> OpenclDevice::open_stream() {
  return in_name_of(info_,
                    [&] { return std::make_unique<OpenclStream>(*this, platform_, device_, context()); });
}

}  // namespace
}  // namespace eccentra::opencl

void eccentra_list_opencl(eccentra::DeviceList& list) {
  constexpr cl_uint most = 64;
  std::array<cl_platform_id, most> platforms{};
  cl_uint platform_count = 0;
  if (clGetPlatformIDs(most, platforms.data(), &platform_count) != CL_SUCCESS || platform_count == 0) {
    list.fault = "no driver (no OpenCL platform is installed)";
    return;
  }
  for (cl_platform_id platform : std::span(platforms).first(std::min(platform_count, most))) {
    std::array<cl_device_id, most> devices{};
    cl_uint count = 0;
    if (clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, most, devices.data(), &count) != CL_SUCCESS) continue;
    for (cl_device_id device : std::span(devices).first(std::min(count, most)))
      list.devices.push_back(
          std::make_shared<eccentra::opencl::OpenclDevice>(platform, device, list.devices.size()));
  }
  if (list.devices.empty()) list.fault = "no device (the installed OpenCL drivers find none)";
}
