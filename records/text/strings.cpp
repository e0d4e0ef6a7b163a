#include "records/text/strings.hpp"

#include <algorithm>

#include "records/text/encoding.hpp"

namespace eccentra {

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    if (is_letter(letter)) letter |= 0x20;
  return lower;
}

std::string folded(std::string_view text) {
  constexpr std::string_view plain = "aaaaaaaceeeeiiiidnooooo*ouuuuyty";  // U+00C0 to U+00DF, and the next 32
  std::string letters = lowered(text);
  for (std::size_t at = letters.find('\xC3'); at < letters.size() - 1 && at != std::string::npos;
       at = letters.find('\xC3', at + 1))
    letters.replace(at, 2, 1, plain[static_cast<std::size_t>(letters[at + 1] & 0x1F)]);
  return letters;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

std::string_view text_after(std::string_view text, std::string_view marker) {
  const std::size_t at = lowered(text).find(marker);
  return at == std::string::npos ? std::string_view() : trimmed(text.substr(at + marker.size()));
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t at = text.find_first_not_of(separators); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, at);
    words.push_back(text.substr(at, end - at));
    at = text.find_first_not_of(separators, end);
  }
  return words;
}

std::string_view first_word(std::string_view text) {
  text = trimmed(text);
  return text.substr(0, text.find_first_of(" \t"));
}

namespace {

std::vector<std::string> scan_cells(std::string_view line, char separator, bool& in_quotes) {
  std::vector<std::string> cells(1);
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (in_quotes && line.substr(i, 2) == "\"\"") {
      cells.back() += line[i++];
    } else if (line[i] == '"' && (in_quotes || trimmed(cells.back()).empty())) {
      in_quotes = !in_quotes;
    } else if (line[i] == separator && !in_quotes) {
      cells.emplace_back();
    } else {
      cells.back() += line[i];
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  return cells;
}

}  // namespace

std::vector<std::string> split_cells(std::string_view line, char separator) {
  bool in_quotes = false;
  return scan_cells(line, separator, in_quotes);
}

bool ends_in_quotes(std::string_view line, char separator) {
  bool in_quotes = false;
  scan_cells(line, separator, in_quotes);
  return in_quotes;
}

std::string joined_cells(const std::vector<std::string>& cells, char separator) {
  std::string line;
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) line += separator;
    const bool quoted = cell.find_first_of({separator, '"'}) != std::string::npos;
    if (quoted) line += '"';
    for (const char letter : cell) line.append(letter == '"' ? 2 : 1, letter);
    if (quoted) line += '"';
  }
  return line;
}

std::string printable(std::string_view text) {
  const std::string valid = as_utf8(std::string(text));
  std::string safe;
  for (std::size_t i = 0; i < valid.size(); ++i) {
    const auto byte = static_cast<unsigned char>(valid[i]);
    const bool wide_control = byte == 0xC2 && static_cast<unsigned char>(valid[i + 1]) < 0xA0;
    if (wide_control) ++i;
    safe += byte == '\t' ? ' ' : byte < 0x20 || byte == 0x7F || wide_control ? '?' : valid[i];
  }
  return safe;
}

std::string excerpt(std::string_view text, std::size_t most_bytes) {
  text = trimmed(text);
  std::size_t length = std::min(text.size(), most_bytes);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  return "'" + printable(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

}  // namespace eccentra
