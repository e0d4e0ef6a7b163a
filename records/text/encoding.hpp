#pragma once

#include <string>
#include <string_view>

namespace eccentra {

/// The length of the UTF-8 sequence of several bytes that starts `bytes`; 0 if there is none.
std::size_t sequence_length(std::string_view bytes);

/// The number of characters in UTF-8 text.
std::size_t letter_count(std::string_view text);

bool is_utf8(std::string_view bytes);

/// The bytes themselves if they are UTF-8, else their reading as Windows-1252.
std::string as_utf8(std::string bytes);

/// A text file's content as UTF-8 in which every line ends with LF or CR LF. Understands byte-order marks,
/// UTF-16, UTF-32, 8-bit code pages, lone CRs and DOS end-of-file padding.
std::string decode_text(std::string bytes);

/// Replaces typographic spaces, minus signs, quotes and full-width forms by ASCII, and drops invisible marks.
std::string plain_punctuation(std::string text);

}  // namespace eccentra
