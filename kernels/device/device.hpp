#pragma once

// What the host driver needs of CUDA or OpenCL. Each is a module that implements just this.

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "support/errors.hpp"

namespace eccentra {

/// In the order of the kernels' arguments; see source/layout.h.
enum class DeviceBuffer { groups, systems, ground, results, checkpoints, transforms };
inline constexpr std::size_t device_buffer_count = 6;

enum class DeviceKernel { sweep, transfer, reduce, refine, textbook, inelastic, towers, frames };

inline bool is_yielding(DeviceKernel kernel) { return kernel >= DeviceKernel::inelastic; }

/// Each kernel is compiled for two precisions and several shapes of system. The textbook kernel has double
/// precision only.
struct KernelVariant {
  bool wide = false;
  bool general = false;  ///< For the yielding kernels: three coordinates to a storey, not two.
  unsigned shape = 0;    ///< For the others; see source/layout.h.

  auto operator<=>(const KernelVariant&) const = default;
};

struct LaunchSize {
  std::size_t groups = 0;
  std::size_t shared_bytes = 0;  ///< For each group, if the kernel takes dynamic shared memory.
};

/// A smaller batch may still work.
class DeviceMemoryError : public RunError {
 public:
  using RunError::RunError;
};

/// A failure after which this process can use none of the API's devices.
class AllDevicesLost : public RunError {
 public:
  using RunError::RunError;
};

/// A queue of work on a device, done in order, with buffers of its own. One thread at a time may use it. Any
/// member may throw RunError, or DeviceMemoryError.
class DeviceStream {
 public:
  virtual ~DeviceStream() = default;

  /// Gives a buffer this size and no particular content.
  virtual void allocate(DeviceBuffer buffer, std::size_t bytes) = 0;

  /// @param offset  Where in the buffer they go [bytes].
  virtual void upload(DeviceBuffer buffer, std::span<const std::byte> bytes, std::size_t offset) = 0;

  /// Waits for all earlier work.
  virtual void download(DeviceBuffer buffer, std::span<std::byte> bytes) = 0;

  virtual void launch(DeviceKernel kernel, KernelVariant variant, LaunchSize size, std::uint32_t first,
                      std::uint32_t last) = 0;

  /// Unnormalised inverse complex transforms, in place, one after another in the `transforms` buffer.
  virtual void inverse_transforms(bool wide, std::size_t length, std::size_t count) = 0;

  /// Memory of the host that is quick to upload from and to download to, with no particular content. It lasts
  /// until the next such call.
  virtual std::span<std::byte> staging(std::size_t bytes) {
    if (bytes > staging_.size()) staging_.assign(bytes, {});
    return {staging_.data(), bytes};
  }

 private:
  std::vector<std::byte> staging_;
};

struct DeviceInfo {
  std::string id;  ///< "cuda:0", "opencl:1"
  std::string name;
  std::string driver;
  bool is_gpu = false;
  bool has_double = false;
  std::size_t compute_units = 1;
  std::size_t memory = 0;   ///< [bytes]
  std::string fault;        ///< Why it cannot be used; empty if it can.
  std::string fft_fault;    ///< Why it cannot run the FFT method; empty if it can.
  bool integrated = false;  ///< A GPU that shares the processor's memory.
};

class Device {
 public:
  virtual ~Device() = default;

  virtual const DeviceInfo& info() const = 0;

  /// The memory that is free now, and no more than one buffer may take [bytes].
  virtual std::size_t usable_memory() = 0;

  /// The stream must not outlive the device.
  virtual std::unique_ptr<DeviceStream> open_stream() = 0;

  /// Starts the device, which listing it does not, and returns why it cannot be used now; empty if it can. It
  /// may take a second, and may shut other processes out of the device.
  virtual std::string probe() { return {}; }
};

/// The devices of one API.
struct DeviceList {
  std::vector<std::shared_ptr<Device>> devices;
  std::string fault;  ///< Why there are none; it starts with "not built", "no driver" or "no device".
  bool faulty_driver = false;  ///< There are none because an installed driver is too old or does not work.
};

}  // namespace eccentra

extern "C" void eccentra_list_cuda(eccentra::DeviceList& list);
extern "C" void eccentra_list_opencl(eccentra::DeviceList& list);
