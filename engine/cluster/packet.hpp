#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "support/errors.hpp"

namespace eccentra {

/// Numbers and arrays packed for another rank of the same program.
class PacketWriter {
 public:
  void put(std::uint64_t number) { append(&number, sizeof number); }

  template <class Array>
  void put_array(const Array& array) {
    put(array.size());
    append(array.data(), array.size() * sizeof(typename Array::value_type));
  }

  const std::string& bytes() const { return bytes_; }

 private:
  void append(const void* data, std::size_t size) {
    if (size > 0) bytes_.append(static_cast<const char*>(data), size);
  }

  std::string bytes_;
};

class PacketReader {
 public:
  explicit PacketReader(std::string_view bytes) : bytes_(bytes) {}

  std::uint64_t get() {
    std::uint64_t number = 0;
    std::memcpy(&number, next(1, sizeof number), sizeof number);
    return number;
  }

  template <class Array>
  Array get_array() {
    constexpr std::size_t width = sizeof(typename Array::value_type);
    const std::size_t count = get();
    const char* data = next(count, width);
    Array array(count, typename Array::value_type{});
    if (count > 0) std::memcpy(array.data(), data, count * width);
    return array;
  }

 private:
  const char* next(std::size_t count, std::size_t width) {
    if (count > bytes_.size() / width)
      throw RunError("a rank sent a broken message; do all run the same program?");
    const char* data = bytes_.data();
    bytes_.remove_prefix(count * width);
    return data;
  }

  std::string_view bytes_;
};

}  // namespace eccentra
