#include "io/output/printable.hpp"

#include "records/text/encoding.hpp"

namespace eccentra {
namespace {

/// The length of the character that starts `text`; 0 if it is not UTF-8 or XML forbids it.
std::size_t printable_length(std::string_view text) {
  if ((text.front() & 0x80) == 0) return 1;
  return text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF") ? 0 : sequence_length(text);
}

}  // namespace

std::string printable_line(std::string_view text) {
  std::string line;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    const bool control = length == 1 && (text.front() < ' ' || text.front() == '\x7f');
    line += length == 0 ? "\uFFFD" : control ? " " : text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return line;
}

}  // namespace eccentra
