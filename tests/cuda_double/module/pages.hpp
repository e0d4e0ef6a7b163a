#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>

#include "tests/cuda_double/module/rules.hpp"

namespace eccentra::cuda_double {

/// Zeroed memory between two forbidden stretches. It ends at the second, so that a kernel which reads or
/// writes past the end of a buffer is stopped at once.
class Pages {
 public:
  explicit Pages(std::size_t bytes) : size_(bytes) {
    const std::size_t open = rounded_up(bytes, static_cast<std::size_t>(sysconf(_SC_PAGESIZE)));
    mapped_ = open + 2 * guard_bytes;
    void* start = mmap(nullptr, mapped_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    start_ = static_cast<std::byte*>(start);
    require(start != MAP_FAILED && mprotect(start_ + guard_bytes, open, PROT_READ | PROT_WRITE) == 0,
            "the host has no room for the device's memory");
    data_ = start_ + guard_bytes + open - rounded_up(bytes, alignof(std::max_align_t));
  }

  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages() { munmap(start_, mapped_); }

  std::byte* data() const { return data_; }
  std::size_t size() const { return size_; }

 private:
  static constexpr std::size_t guard_bytes = std::size_t{1} << 20;

  static std::size_t rounded_up(std::size_t bytes, std::size_t unit) {
    return (bytes + unit - 1) / unit * unit;
  }

  std::size_t size_;
  std::size_t mapped_ = 0;
  std::byte* start_ = nullptr;
  std::byte* data_ = nullptr;
};

}  // namespace eccentra::cuda_double
