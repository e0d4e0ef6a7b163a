#include "records/tables/column_titles.hpp"

#include <algorithm>

#include "records/header/sampling_statements.hpp"
#include "records/header/vocabulary.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"

namespace eccentra {
namespace {

/// Splits at blanks, but keeps a quoted title whole and a unit with the word before it.
std::vector<std::string> split_spaced_titles(std::string_view line) {
  std::vector<std::string> titles;
  std::string spaced(line);
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  for (const std::string& word : split_cells(spaced, ' ')) {
    if (word.empty()) continue;
    const bool open = !titles.empty() && std::count(titles.back().begin(), titles.back().end(), '(') >
                                             std::count(titles.back().begin(), titles.back().end(), ')');
    const bool unit = (word[0] == '(' || word[0] == '[') && !titles.empty() &&
                      titles.back().find_first_of("([") == std::string::npos;
    if (open || unit) {
      titles.back() += " " + word;
    } else {
      titles.push_back(word);
    }
  }
  return titles;
}

/// Splits at runs of two or more blanks.
std::vector<std::string> split_wide_titles(std::string_view line) {
  std::vector<std::string> titles;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t gap = std::min(line.find("  "), line.size());
    titles.emplace_back(line.substr(0, gap));
    line = trimmed(line.substr(gap));
  }
  return titles;
}

}  // namespace

std::string_view without_comment_mark(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" #!/$");
  line = start == std::string_view::npos ? "" : line.substr(start);
  return line.starts_with('%') && !line.starts_with("%g") ? line.substr(1) : line;
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of(" \t-=_*#+|,;") == std::string_view::npos;
}

bool is_unit(const std::string& cell) {
  const auto inner = split_words(cell, "()[]");
  if (inner.size() != 1) return inner.empty();
  const Tokens tokens = read_tokens(inner[0]);
  return parse_unit(inner[0]) || inner[0] == "-" || (tokens.size() == 1 && seconds_in(tokens[0]));
}

Cells titles_apart(std::string_view line, std::size_t count) {
  const auto filled_cells = [line](char separator) {
    Cells cells = split_cells(line, separator);
    std::erase(cells, "");
    return cells;
  };
  // Blanks come before commas, which may be within titles, as in "NORTE,g  ESTE,g".
  for (const Cells& cells : {filled_cells('\t'), split_wide_titles(line), filled_cells(';'),
                             split_spaced_titles(line), filled_cells(',')})
    if (cells.size() == count) return cells;
  return {};
}

}  // namespace eccentra
