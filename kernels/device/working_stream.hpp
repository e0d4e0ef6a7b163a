#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "kernels/device/device.hpp"

namespace eccentra {

/// A stream that opens when it is first used, and whose buffers only grow, since freeing one stalls a GPU.
class WorkingStream {
 public:
  explicit WorkingStream(std::shared_ptr<Device> device) : device_(std::move(device)) {}

  const DeviceInfo& device_info() const { return device_->info(); }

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

  /// Frees its buffers and plans. The next use opens it again.
  void close() {
    stream_.reset();
    sizes_ = {};
  }

 private:
  std::shared_ptr<Device> device_;
  std::unique_ptr<DeviceStream> stream_;
  std::array<std::size_t, device_buffer_count> sizes_{};
};

}  // namespace eccentra
