#include "records/files/libarchive.hpp"

#include <dlfcn.h>

#include <string>

#include "support/errors.hpp"

namespace eccentra {
namespace {

Libarchive load_libarchive() {
  void* library = dlopen("libarchive.so.13", RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw RunError("reading zip and tar files needs libarchive.so.13; install it, or unpack the archive");
  const auto bind = [library]<class Function>(Function*& function, const char* name) {
    function = reinterpret_cast<Function*>(dlsym(library, name));
    if (function == nullptr) throw RunError(std::string("the installed libarchive lacks ") + name);
  };
  Libarchive api{};
  bind(api.read_new, "archive_read_new");
  bind(api.read_free, "archive_read_free");
  bind(api.support_tar, "archive_read_support_format_tar");
  bind(api.support_zip, "archive_read_support_format_zip_seekable");
  bind(api.open_stream, "archive_read_open");
  bind(api.open_file, "archive_read_open_filename");
  bind(api.open_memory, "archive_read_open_memory");
  bind(api.next_header, "archive_read_next_header");
  bind(api.read_data, "archive_read_data");
  bind(api.error_string, "archive_error_string");
  bind(api.pathname, "archive_entry_pathname");
  bind(api.filetype, "archive_entry_filetype");
  bind(api.hardlink, "archive_entry_hardlink");
  bind(api.size, "archive_entry_size");
  return api;
}

}  // namespace

const Libarchive& libarchive() {
  static const Libarchive api = load_libarchive();
  return api;
}

}  // namespace eccentra
