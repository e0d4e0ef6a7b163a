#include "io/results/hdf5.hpp"

#include <algorithm>
#include <mutex>

namespace eccentra::hdf5 {
namespace {

/// The library describes a failed system call at length; the system's own words are what a user needs.
std::string plain_cause(const std::string& description) {
  const std::string marker = "error message = '";
  const std::size_t found = description.find(marker);
  if (found == std::string::npos) return description;
  const std::size_t start = found + marker.size();
  return description.substr(start, description.find('\'', start) - start);
}

Handle open_attribute(hid_t object, const std::string& name, std::size_t count) {
  if (!has_attribute(object, name)) throw Failure("the attribute '" + name + "' is missing");
  Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != static_cast<hssize_t>(count))
    throw Failure("the attribute '" + name + "' has the wrong size");
  return attribute;
}

/// Copies and frees text that the library allocated.
std::string take_text(char* text) {
  std::string copy = text == nullptr ? "" : text;
  H5free_memory(text);
  return copy;
}

}  // namespace

void prepare_library() {
  static std::once_flag once;
  std::call_once(once, H5dont_atexit);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

void fail() {
  std::string cause = "an HDF5 call failed";
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  H5Eclear2(H5E_DEFAULT);
  throw Failure(plain_cause(cause));
}

Handle make_space(const Shape& shape) {
  return Handle(shape.empty() ? H5Screate(H5S_SCALAR)
                              : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

Shape shape_of(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  Shape shape(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

Handle text_type(std::size_t bytes) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, bytes));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Handle lockless_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  checked(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

bool has_attribute(hid_t object, const std::string& name) {
  return checked(H5Aexists(object, name.c_str())) > 0;
}

void write_attribute(hid_t object, const std::string& name, hid_t type, const Shape& shape,
                     const void* data) {
  const Handle attribute(H5Acreate2(object, name.c_str(), type, make_space(shape), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, data));
}

void write_attribute(hid_t object, const std::string& name, const std::string& text) {
  // Fixed-length text lies inside the object's header, under that header's checksum.
  write_attribute(object, name, text_type(text.size() + 1), {}, text.c_str());
}

void read_attribute(hid_t object, const std::string& name, hid_t type, std::size_t count, void* data) {
  checked(H5Aread(open_attribute(object, name, count), type, data));
}

std::string read_text(hid_t object, const std::string& name) {
  const Handle attribute = open_attribute(object, name, 1);
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING) throw Failure("the attribute '" + name + "' is not text");
  if (checked(H5Tis_variable_str(type)) > 0) {
    char* text = nullptr;
    checked(H5Aread(attribute, type, static_cast<void*>(&text)));
    return take_text(text);
  }
  std::string text(H5Tget_size(type), '\0');
  checked(H5Aread(attribute, type, text.data()));
  text.erase(text.find_last_not_of('\0') + 1);
  return text;
}

std::vector<std::string> read_texts(hid_t dataset) {
  std::vector<char*> pointers(checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)))));
  checked(H5Dread(dataset, text_type(H5T_VARIABLE), H5S_ALL, H5S_ALL, H5P_DEFAULT,
                  static_cast<void*>(pointers.data())));
  std::vector<std::string> texts(pointers.size());
  std::transform(pointers.begin(), pointers.end(), texts.begin(), take_text);
  return texts;
}

}  // namespace eccentra::hdf5
