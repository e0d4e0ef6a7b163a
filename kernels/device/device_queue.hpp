#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "kernels/device/device.hpp"
#include "kernels/device/resident_rows.hpp"
#include "kernels/device/usage.hpp"

namespace eccentra {

/// A stream that opens when it is first used, and whose buffers only grow, since freeing one stalls a GPU.
class DeviceQueue {
 public:
  /// Of the systems in one batch. It keeps every offset within 32 bits, and bounds the host's copy.
  static constexpr std::size_t most_system_bytes = std::size_t{1} << 28;

  DeviceQueue(std::shared_ptr<Device> device, std::size_t bytes, double steps, UsageMeter& usage)
      : memory(bytes), launch_steps(steps), meter(usage), device_(std::move(device)) {}

  const DeviceInfo& info() const { return device_->info(); }

  DeviceStream* operator->() {
    if (!stream_) stream_ = device_->open_stream();
    return stream_.get();
  }

  /// A buffer that has to grow loses its content.
  void reserve(DeviceBuffer buffer, std::size_t bytes) {
    std::size_t& size = sizes_.at(static_cast<std::size_t>(buffer));
    if (bytes <= size) return;
    (*this)->allocate(buffer, bytes);
    size = bytes;
  }

  void send(DeviceBuffer buffer, std::span<const std::byte> bytes) {
    reserve(buffer, bytes.size());
    (*this)->upload(buffer, bytes, 0);
  }

  /// Frees its buffers and plans. The next use opens it again, with so much room for resident rows [bytes].
  void close(std::size_t room_for_rows) {
    stream_.reset();
    sizes_ = {};
    resident = ResidentRows(room_for_rows);
  }

  const std::size_t memory;   ///< What it may use of the device's [bytes].
  const double launch_steps;  ///< The most system-steps in one launch, for each compute unit.
  UsageMeter& meter;
  ResidentRows resident{std::min(memory / 8, most_system_bytes)};

 private:
  std::shared_ptr<Device> device_;
  std::unique_ptr<DeviceStream> stream_;
  std::array<std::size_t, device_buffer_count> sizes_{};
};

}  // namespace eccentra
