#pragma once

#include <cstddef>
#include <mutex>
#include <utility>
#include <vector>

namespace eccentra {

/// Large vectors that have been used, for use again: a new one costs the system a fault for every page, and
/// must be cleared. Safe to share among threads.
template <class Number>
class SpareBuffers {
 public:
  /// It has this size and no particular content.
  std::vector<Number> take(std::size_t size) {
    std::vector<Number> buffer;
    if (is_large(size)) {
      const std::scoped_lock lock(mutex_);
      if (!spares_.empty()) {
        buffer = std::move(spares_.back());
        spares_.pop_back();
        bytes_ -= buffer.capacity() * sizeof(Number);
      }
    }
    if (buffer.capacity() < size || buffer.capacity() > 2 * size) return std::vector<Number>(size);
    buffer.resize(size);
    return buffer;
  }

  void give(std::vector<Number> buffer) {
    if (!is_large(buffer.capacity())) return;
    const std::scoped_lock lock(mutex_);
    if (bytes_ > most_bytes) return;
    bytes_ += buffer.capacity() * sizeof(Number);
    spares_.push_back(std::move(buffer));
  }

 private:
  static constexpr std::size_t most_bytes = std::size_t{1} << 24;
  static constexpr bool is_large(std::size_t size) { return size * sizeof(Number) >= 4096; }

  std::mutex mutex_;
  std::vector<std::vector<Number>> spares_;
  std::size_t bytes_ = 0;
};

}  // namespace eccentra
