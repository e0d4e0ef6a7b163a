#include "records/tables/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra {

const std::string& Row::at(std::size_t column) const {
  static const std::string empty;
  return column < cells.size() ? cells[column] : empty;
}

Row Rows::row_of(std::string_view first_line, std::string_view whole, std::size_t line) const {
  Row row{{}, line, first_line};
  if (separator_ == ' ') {
    std::string spaced(whole);
    std::ranges::replace(spaced, '\t', ' ');
    row.cells = split_cells(spaced, ' ');
    std::erase(row.cells, "");
  } else {
    row.cells = split_cells(whole, separator_);
  }
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

Row Rows::next_line() {
  const std::string_view line = lines_.next();
  return row_of(line, line, lines_.number());
}

Row Rows::next() {
  const std::string_view first = lines_.next();
  const std::size_t number = lines_.number();
  std::string whole(first);
  for (bool open = ends_in_quotes(first, separator_); open;) {
    if (lines_.done())
      fail({.line = number}, "a quoted cell starts in this row and never ends; add the closing quote");
    const std::string_view more = lines_.next();
    whole.append(" ").append(more);
    open = ends_in_quotes("\" " + std::string(more), separator_);
  }
  return row_of(first, whole, number);
}

std::string Rows::place(const Row& row) const { return fmt::format("{}:{}", lines_.file(), row.line); }

std::string Rows::cell_name(const Row& row, std::size_t column) const {
  return sheet_ ? fmt::format("cell {}{}", column_letters(column), row.line)
                : fmt::format("column {}", column + 1);
}

void Rows::fail(const Row& row, const std::string& message) const { throw InputError(place(row), message); }

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

bool is_empty_row(std::string_view line) {
  return line.find_first_not_of(" \t\r\f,;|\"") == std::string_view::npos;
}

bool is_error_value(std::string_view cell) {
  if (!cell.starts_with('#') || cell.size() < 3 || contains(cell, " ")) return false;
  return cell.ends_with('!') || cell.ends_with('?') ||
         is_one_of(lowered(cell), {"#n/a", "#nv", "#n/d", "#n/b"});
}

bool is_missing_value(std::string_view line) {
  const auto words = split_words(line, " \t,;|\"");
  if (words.empty()) return false;
  const std::string word = lowered(words.front());
  if (is_error_value(word)) return true;
  return word.starts_with("***") ? words.size() == 1
                                 : is_one_of(word, {"n/a", "na", "null", "none", "missing", "-", "?"});
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  return (line.starts_with('#') || line.starts_with('%') || line.starts_with('!') ||
          line.starts_with("//")) &&
         !is_missing_value(line) &&
         !(line.size() > 3 && line.find_first_not_of('#') == std::string_view::npos);
}

std::optional<double> cell_number(std::string_view cell, char thousands) {
  if (cell.ends_with('%')) {
    const auto percent = cell_number(trimmed(cell.substr(0, cell.size() - 1)), thousands);
    return percent ? std::optional(round_to_digits(*percent / 100, 15)) : std::nullopt;
  }
  if (thousands == 0 || cell.find(thousands) == std::string_view::npos)
    return to_number(cell, contains(cell, ",") ? ',' : '.');
  std::string plain;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (cell[at] != thousands) {
      plain += cell[at];
    } else if (at == 0 || std::min(cell.find_first_not_of("0123456789", at + 1), cell.size()) != at + 4 ||
               plain.find_first_of(".,") != std::string::npos) {
      return std::nullopt;
    }
  }
  return cell_number(plain);
}

bool has_ambiguous_mark(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t mark = cell.find_first_of(".,");
  return mark >= 1 && mark <= 3 && cell[0] != '0' && cell.size() == mark + 4 &&
         std::ranges::count_if(cell, is_digit) + 1 == std::ssize(cell);
}

}  // namespace eccentra
