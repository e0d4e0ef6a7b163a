#pragma once

#include <string>
#include <string_view>

namespace eccentra {

bool is_utf8(std::string_view bytes);

/// The bytes themselves if they are UTF-8, else their reading as Windows-1252.
std::string as_utf8(std::string bytes);

/// A text file's content as UTF-8 in which every line ends with LF or CR LF. Understands byte-order marks,
/// UTF-16, UTF-32, 8-bit code pages, lone CRs and DOS end-of-file padding.
std::string decode_text(std::string bytes);

/// Replaces typographic spaces, minus signs, quotes and full-width forms by ASCII, and drops invisible marks.
std::string plain_punctuation(std::string text);

}  // namespace eccentra
