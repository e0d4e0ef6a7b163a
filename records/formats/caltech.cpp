#include "records/formats/caltech.hpp"

#include "records/formats/blocks.hpp"
#include "records/text/strings.hpp"

namespace eccentra::caltech {

Text read_text(Lines& lines) {
  constexpr std::size_t integer_lines = 7;
  const auto is_integers = [](std::string_view line) {
    return trimmed(line).size() > 20 && line.find_first_not_of("0123456789 \t-*") == std::string_view::npos &&
           line.find_first_of("0123456789") != std::string_view::npos;
  };
  Text text;
  while (!is_integers(lines.peek())) text.push_back(lines.header_line());
  read_lines(lines, integer_lines);
  return text;
}

std::string_view line_with(const Text& text, std::string_view marker) {
  for (const std::string_view line : text)
    if (contains(lowered(line), marker)) return line;
  return {};
}

std::string_view after(const Text& text, std::string_view marker) {
  return text_after(line_with(text, marker), marker);
}

}  // namespace eccentra::caltech
