#pragma once

// A thin layer over HDF5's C interface, private to this library.

#include <hdf5.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace eccentra::hdf5 {

/// A call failed. The reader and the writer each turn this into a message for the user.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Must precede any other call, in each thread. It silences the library's error stack, and cancels its
/// clean-up at exit, which crashes on a file that could not be flushed.
void prepare_library();

/// @throws Failure with the innermost cause on the library's error stack.
[[noreturn]] void fail();

template <class Status>
Status checked(Status status) {
  if (status < 0) fail();
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

using Shape = std::vector<hsize_t>;

/// An empty shape gives a scalar.
Handle make_space(const Shape& shape);
Shape shape_of(hid_t dataset);

/// UTF-8 text of a fixed number of bytes, or of H5T_VARIABLE.
Handle text_type(std::size_t bytes);

/// File access that takes no lock, since locks fail on some cluster file systems.
Handle lockless_access();

template <class Number>
hid_t native_type() {
  if constexpr (std::is_same_v<Number, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<Number, float>) return H5T_NATIVE_FLOAT;
  if constexpr (std::is_same_v<Number, int>) return H5T_NATIVE_INT;
  if constexpr (std::is_same_v<Number, std::uint64_t>) return H5T_NATIVE_UINT64;
}

bool has_attribute(hid_t object, const std::string& name);
void write_attribute(hid_t object, const std::string& name, hid_t type, const Shape& shape, const void* data);
void write_attribute(hid_t object, const std::string& name, const std::string& text);

template <class Number>
void write_number(hid_t object, const std::string& name, Number value) {
  write_attribute(object, name, native_type<Number>(), {}, &value);
}

/// @throws Failure unless the attribute holds exactly `count` values.
void read_attribute(hid_t object, const std::string& name, hid_t type, std::size_t count, void* data);
std::string read_text(hid_t object, const std::string& name);

template <class Number>
Number read_number(hid_t object, const std::string& name) {
  Number value{};
  read_attribute(object, name, native_type<Number>(), 1, &value);
  return value;
}

/// Reads a one-dimensional dataset of variable-length text.
std::vector<std::string> read_texts(hid_t dataset);

}  // namespace eccentra::hdf5
