#include "records/files/libarchive.hpp"

#include <dlfcn.h>

#include <string>

#include "support/errors.hpp"

namespace eccentra {
namespace {

#ifdef ECCENTRA_STATIC_LIBARCHIVE
#define ECCENTRA_ARCHIVE_FUNCTION(name) (&(name))
#else
void* libarchive_function(const char* name) {
  void* library = dlopen("libarchive.so.13", RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw RunError("reading zip and tar files needs libarchive.so.13; install it, or unpack the archive");
  void* function = dlsym(library, name);
  if (function == nullptr) throw RunError(std::string("the installed libarchive lacks ") + name);
  return function;
}
#define ECCENTRA_ARCHIVE_FUNCTION(name) reinterpret_cast<decltype(&(name))>(libarchive_function(#name))
#endif

}  // namespace

const Libarchive& libarchive() {
  static const Libarchive api{
      .read_new = ECCENTRA_ARCHIVE_FUNCTION(archive_read_new),
      .read_free = ECCENTRA_ARCHIVE_FUNCTION(archive_read_free),
      .support_tar = ECCENTRA_ARCHIVE_FUNCTION(archive_read_support_format_tar),
      .support_zip = ECCENTRA_ARCHIVE_FUNCTION(archive_read_support_format_zip_seekable),
      .open_stream = ECCENTRA_ARCHIVE_FUNCTION(archive_read_open),
      .open_file = ECCENTRA_ARCHIVE_FUNCTION(archive_read_open_filename),
      .open_memory = ECCENTRA_ARCHIVE_FUNCTION(archive_read_open_memory),
      .next_header = ECCENTRA_ARCHIVE_FUNCTION(archive_read_next_header),
      .read_data = ECCENTRA_ARCHIVE_FUNCTION(archive_read_data),
      .error_string = ECCENTRA_ARCHIVE_FUNCTION(archive_error_string),
      .pathname = ECCENTRA_ARCHIVE_FUNCTION(archive_entry_pathname),
      .filetype = ECCENTRA_ARCHIVE_FUNCTION(archive_entry_filetype),
      .hardlink = ECCENTRA_ARCHIVE_FUNCTION(archive_entry_hardlink),
      .size = ECCENTRA_ARCHIVE_FUNCTION(archive_entry_size)};
  return api;
}

}  // namespace eccentra
