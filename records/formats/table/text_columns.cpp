#include "records/formats/table/text_columns.hpp"

#include <algorithm>

#include "records/formats/table/dialect.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/header/vocabulary.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace text_columns {

using Cells = std::vector<std::string>;

constexpr int lines_looked_at = 50;

bool starts_as(const std::string& title, Term term) {
  const Tokens tokens = read_tokens(title);
  return !tokens.empty() && tokens[0].means(term);
}
bool is_time(const std::string& title) { return starts_as(title, Term::time); }
bool is_acceleration(const std::string& title) { return starts_as(title, Term::acceleration); }

struct Titles {
  Cells cells;
  char separator;
  Lines place;  ///< Just below them.
};

/// The last line above the numbers that has titles for time and acceleration.
std::optional<Titles> find_titles(Lines lines) {
  std::optional<Titles> found;
  for (int i = 0; i < lines_looked_at && !lines.done() && !is_numeric_line(lines.peek()); ++i) {
    const std::string_view line = lines.next();
    if (line.find_first_of(":=") != std::string_view::npos) continue;
    for (const char separator : {',', ';', '\t'}) {
      const Cells cells = split_cells(line, separator);
      if (std::any_of(cells.begin(), cells.end(), is_time) &&
          std::any_of(cells.begin(), cells.end(), is_acceleration))
        found = Titles{cells, separator, lines};
    }
  }
  return found;
}

/// For each column, whether it has a title but no number in the first rows; nothing if those rows are not
/// separated as the titles are.
std::optional<std::vector<bool>> numberless_columns(const Titles& titles) {
  std::vector<bool> numberless(titles.cells.size());
  for (std::size_t c = 0; c < numberless.size(); ++c) numberless[c] = !titles.cells[c].empty();
  Lines lines = titles.place;
  for (int i = 0; i < lines_looked_at && lines.skip_blank(); ++i) {
    const Cells cells = split_cells(lines.next(), titles.separator);
    if (cells.size() != numberless.size()) return std::nullopt;
    for (std::size_t c = 0; c < cells.size(); ++c)
      if (to_number(cells[c]) || to_number(cells[c], ',')) numberless[c] = false;
  }
  return numberless;
}

std::string stripped_text(const FileContent& file, const Titles& titles, const std::vector<bool>& dropped) {
  std::string text;
  for (Lines lines(file.name, file.bytes); !lines.done(); text += '\n') {
    const std::string_view line = lines.next();
    if (lines.rest().size() > titles.place.rest().size() || line.starts_with('#')) {
      text += line;
      continue;
    }
    Cells cells = split_cells(line, titles.separator);
    for (std::size_t c = std::min(cells.size(), dropped.size()); c-- > 0;)
      if (dropped[c]) cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(c));
    text += joined_cells(cells, titles.separator);
  }
  return text;
}

}  // namespace text_columns
namespace side_notes {

using Cells = std::vector<std::string>;

constexpr int lines_looked_at = 200;

bool is_number(const std::string& cell) { return to_number(cell) || to_number(cell, ','); }

/// How the rows of samples are made, judged by the last plain one among the first lines.
struct RowShape {
  char separator = 0;
  Cells cells;  ///< Up to the last that is filled.
};

RowShape row_shape(Lines lines) {
  std::string_view row;
  for (int i = 0; i < lines_looked_at && !lines.done(); ++i)
    if (const std::string_view line = lines.next(); is_numeric_line(line)) row = line;
  RowShape shape{contains(row, "\t") && !contains(row, ";")  ? '\t'
                 : contains(row, ",") && !contains(row, ";") ? ','
                                                             : ';'};
  shape.cells = split_cells(row, shape.separator);
  while (!shape.cells.empty() && shape.cells.back().empty()) shape.cells.pop_back();
  return shape;
}

/// Whether a line is a row of samples with text further right.
bool has_note(const Cells& cells, const RowShape& shape) {
  if (shape.cells.empty() || cells.size() <= shape.cells.size()) return false;
  for (std::size_t c = 0; c < shape.cells.size(); ++c)
    if (shape.cells[c].empty() ? !cells[c].empty() : !is_number(cells[c])) return false;
  return std::any_of(cells.begin() + std::ssize(shape.cells), cells.end(),
                     [](const std::string& cell) { return !cell.empty() && !is_number(cell); });
}

/// Whether it gives the count and the step, and then names them: "4096, 0.01, NPTS, DT".
bool is_size_line(const Cells& cells, const RowShape& shape) {
  const std::string line = joined_cells(cells, shape.separator);
  const std::string_view view = line;
  const auto count = read_sampling({&view, 1}).count;
  return count && count == to_number(cells[0]);
}

}  // namespace side_notes
}  // namespace

std::optional<std::string> with_titles_unwrapped(std::string_view text) {
  const auto is_open = [](std::string_view row) { return std::count(row.begin(), row.end(), '"') % 2 == 1; };
  std::string unwrapped;
  bool any = false;
  Lines lines("", text);
  while (lines.number() < text_columns::lines_looked_at && !lines.done() && !is_numeric_line(lines.peek())) {
    std::string row(lines.next());
    // The empty lines keep the numbers of those below.
    for (; is_open(row) && lines.number() < text_columns::lines_looked_at && !is_numeric_line(lines.peek()) &&
           !lines.done();
         unwrapped += '\n') {
      row.append(" ").append(lines.next());
      any = true;
    }
    if (is_open(row)) return std::nullopt;  // a stray quote
    unwrapped += row + '\n';
  }
  return any ? std::optional(unwrapped.append(lines.rest())) : std::nullopt;
}

std::optional<StrippedTable> without_text_columns(const FileContent& file) {
  using namespace text_columns;
  const auto titles = find_titles({file.name, file.bytes});
  const auto numberless = titles ? numberless_columns(*titles) : std::nullopt;
  if (!titles || !numberless) return std::nullopt;
  std::string dropped;
  for (std::size_t c = 0; c < numberless->size(); ++c) {
    if (!(*numberless)[c]) continue;
    const std::string& title = titles->cells[c];
    if (is_time(title) || is_acceleration(title))
      titles->place.fail("the column " + excerpt(title) +
                         " holds no plain numbers; save times as seconds, with units in the titles only, or "
                         "remove the column");
    dropped += (dropped.empty() ? "" : ", ") + excerpt(title);
  }
  if (dropped.empty()) return std::nullopt;
  return StrippedTable{stripped_text(file, *titles, *numberless),
                       "columns without numbers are ignored: " + dropped};
}

std::optional<StrippedTable> without_side_notes(const FileContent& file) {
  using namespace side_notes;
  Lines lines(file.name, file.bytes);
  const RowShape shape = row_shape(lines);
  std::vector<std::string_view> first;
  std::size_t last_noted = 0;
  for (int i = 0; i < lines_looked_at && !lines.done(); ++i) {
    first.push_back(lines.next());
    const Cells cells = split_cells(first.back(), shape.separator);
    if (has_note(cells, shape) && !is_size_line(cells, shape)) last_noted = first.size();
  }
  if (last_noted == 0) return std::nullopt;
  StrippedTable stripped{.note = "the remarks to the right of its samples are ignored"};
  for (std::size_t i = 0; i < first.size(); ++i) {
    Cells cells = split_cells(first[i], shape.separator);
    if (i >= last_noted || cells.size() <= shape.cells.size()) {
      stripped.text += first[i];
    } else {
      cells.resize(shape.cells.size());
      stripped.text += joined_cells(cells, shape.separator);
    }
    stripped.text += '\n';
  }
  stripped.text += lines.rest();
  return stripped;
}

}  // namespace eccentra
