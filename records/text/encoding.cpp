#include "records/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

#include "support/errors.hpp"

namespace eccentra {
namespace {

struct WideEncoding {
  const char* name;
  std::string_view mark;
};

constexpr std::array<WideEncoding, 4> wide_encodings{{{"UTF-32LE", {"\xFF\xFE\0\0", 4}},
                                                      {"UTF-32BE", {"\0\0\xFE\xFF", 4}},
                                                      {"UTF-16LE", "\xFF\xFE"},
                                                      {"UTF-16BE", "\xFE\xFF"}}};

/// The position of the first byte from `at` on that is not ASCII, or the size.
std::size_t skip_ascii(std::string_view bytes, std::size_t at) {
  for (std::uint64_t word = 0; at + sizeof word <= bytes.size(); at += sizeof word) {
    std::memcpy(&word, bytes.data() + at, sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (at < bytes.size() && (bytes[at] & 0x80) == 0) ++at;
  return at;
}

/// Converts to UTF-8; each code unit of `unit` bytes that has no meaning becomes '?'.
std::string transcode(std::string bytes, const char* encoding, std::size_t unit) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw RunError(std::string("this system's C library cannot convert text from ") + encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> buffer{};
  char* from = bytes.data();
  for (std::size_t left = bytes.size(); left >= unit;) {
    char* to = buffer.data();
    std::size_t room = buffer.size();
    iconv(opened, &from, &left, &to, &room);
    text.append(buffer.data(), to);
    if (to != buffer.data() || left < unit) continue;
    text += '?';
    from += unit;
    left -= unit;
  }
  return text;
}

/// Whether nearly every second byte from `first` on is zero and the others are not, as in UTF-16.
bool alternates_with_zeros(std::string_view bytes, std::size_t first) {
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  std::size_t fitting = 0;
  for (std::size_t i = 0; i < pairs; ++i)
    fitting += bytes[2 * i + first] == 0 && bytes[2 * i + 1 - first] != 0;
  return pairs > 0 && 4 * fitting >= 3 * pairs;
}

std::string unicode_text(std::string bytes) {
  for (const WideEncoding& wide : wide_encodings)
    if (bytes.starts_with(wide.mark)) return transcode(std::move(bytes), wide.name, wide.mark.size());
  if (alternates_with_zeros(bytes, 1)) return transcode(std::move(bytes), "UTF-16LE", 2);
  if (alternates_with_zeros(bytes, 0)) return transcode(std::move(bytes), "UTF-16BE", 2);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return as_utf8(std::move(bytes));
}

}  // namespace

std::size_t sequence_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  const bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
  return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

std::size_t letter_count(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

bool is_utf8(std::string_view bytes) {
  for (std::size_t at = skip_ascii(bytes, 0); at < bytes.size();) {
    const std::size_t length = sequence_length(bytes.substr(at));
    if (length == 0) return false;
    at = skip_ascii(bytes, at + length);
  }
  return true;
}

std::string as_utf8(std::string bytes) {
  if (is_utf8(bytes)) return bytes;
  return transcode(std::move(bytes), "WINDOWS-1252", 1);
}

std::string decode_text(std::string bytes) {
  std::string text = unicode_text(std::move(bytes));
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  while (text.ends_with('\x1A') || text.ends_with('\0')) text.pop_back();
  for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    if (text[at + 1] == '\n') continue;
    text[at] = text.compare(at + 1, 2, "\r\n") == 0 ? ' ' : '\n';
  }
  return text;
}

std::string plain_punctuation(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> spellings{{{"\u00A0", " "},
                                                                                     {"\u2009", " "},
                                                                                     {"\u202F", " "},
                                                                                     {"\u3000", " "},
                                                                                     {"\u2212", "-"},
                                                                                     {"\u2013", "-"},
                                                                                     {"\u2011", "-"},
                                                                                     {"\u201C", "\""},
                                                                                     {"\u201D", "\""},
                                                                                     {"\u2018", "'"},
                                                                                     {"\u2019", "'"},
                                                                                     {"\u200B", ""},
                                                                                     {"\uFEFF", ""}}};
  if (skip_ascii(text, 0) == text.size()) return text;
  std::string plain;
  plain.reserve(text.size());
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t ascii = skip_ascii(rest, 0);
    plain += rest.substr(0, ascii);
    rest.remove_prefix(ascii);
    if (rest.substr(0, 3) >= "\uFF01" && rest.substr(0, 3) <= "\uFF5E" && sequence_length(rest) == 3) {
      plain += static_cast<char>(0x20 + (rest[1] & 1) * 0x40 + (rest[2] & 0x3F));  // a full-width form
      rest.remove_prefix(3);
      continue;
    }
    const auto* found = std::ranges::find_if(
        spellings, [rest](const auto& spelling) { return rest.starts_with(spelling.first); });
    plain += found == spellings.end() ? rest.substr(0, 1) : found->second;
    rest.remove_prefix(found == spellings.end() ? std::min<std::size_t>(1, rest.size())
                                                : found->first.size());
  }
  return plain;
}

}  // namespace eccentra
