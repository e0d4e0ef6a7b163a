#pragma once

#include <archive.h>
#include <archive_entry.h>

namespace eccentra {

/// The functions of libarchive that are used. Linking that library, with all that it needs in turn, adds
/// about 5 ms to every start of the program, so it is loaded only when an archive is met. A static
/// libarchive, as in a wheel, is simply linked.
struct Libarchive {
  decltype(&archive_read_new) read_new;
  decltype(&archive_read_free) read_free;
  decltype(&archive_read_support_format_tar) support_tar;
  decltype(&archive_read_support_format_zip_seekable) support_zip;
  decltype(&archive_read_open) open_stream;
  decltype(&archive_read_open_filename) open_file;
  decltype(&archive_read_open_memory) open_memory;
  decltype(&archive_read_next_header) next_header;
  decltype(&archive_read_data) read_data;
  decltype(&archive_error_string) error_string;
  decltype(&archive_entry_pathname) pathname;
  decltype(&archive_entry_filetype) filetype;
  decltype(&archive_entry_hardlink) hardlink;
  decltype(&archive_entry_size) size;
};

/// @throws RunError if the library is not installed.
const Libarchive& libarchive();

}  // namespace eccentra
