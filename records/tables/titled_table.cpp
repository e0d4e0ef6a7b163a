#include "records/tables/titled_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "records/tables/column_titles.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace titled_table {

bool is_number(const std::string& cell) {
  return cell_number(cell) || cell_number(cell, ',') || cell_number(cell, '.');
}

std::size_t numbers_in(const Row& row) {
  return static_cast<std::size_t>(std::ranges::count_if(row.cells, is_number));
}

std::size_t filled_in(const Cells& cells) {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

const std::string& first_filled(const Row& row) {
  return row.at(
      static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin()));
}

/// Whether a row starts with a word, as a title or a label does, and not with a number or what stands for
/// one.
bool starts_with_word(const Row& row) {
  const std::string& cell = first_filled(row);
  return !cell.empty() && !is_digit(cell[0]) && !is_number(cell) && !is_missing_value(cell) &&
         lowered(cell) != "pga";
}

/// That which gives most rows of numbers, and among those most with nothing else.
char likeliest_separator(const Lines& lines) {
  char best = ' ';
  std::size_t most = 0;
  for (const char separator : std::string(cell_separators) + ' ') {
    std::size_t score = 0;
    for (Rows rows(lines, separator); !rows.done();) {
      const Row row = rows.next_line();
      const std::size_t numbers = numbers_in(row);
      if (numbers >= 2)
        score +=
            numbers + static_cast<std::size_t>(std::ranges::count(row.cells, "")) == row.cells.size() ? 2 : 1;
    }
    if (score <= most) continue;
    most = score;
    best = separator;
  }
  return best;
}

/// With a row for each of its columns; the first is then that of the titles.
std::vector<Row> turned(const std::vector<Row>& rows) {
  std::vector<Row> upright(
      std::ranges::max(rows, {}, [](const Row& row) { return row.cells.size(); }).cells.size(),
      Row{{}, rows.front().line, rows.front().text});
  for (std::size_t c = 0; c < upright.size(); ++c)
    for (const Row& row : rows) upright[c].cells.push_back(row.at(c));
  return upright;
}

/// Sorts a run of lines that hold numbers into a table's rows and what stands above and below them.
/// @param prose  What stands above the run. It is left with what stands below the table.
std::optional<NumberTable> table_in(const Rows& source, std::vector<Row>& prose, std::vector<Row> run) {
  if (run.size() >= 2 && std::ranges::all_of(run, [&](const Row& row) {
        return starts_with_word(row) && numbers_in(row) > run.size() &&
               numbers_in(row) + 1 == row.cells.size();
      })) {
    run = turned(run);
    prose.push_back(run.front());
    run.erase(run.begin());
  }
  // Lines such as "Damping, 5" are labelled values, unless a column of words runs through the table.
  const auto is_label = [&](const Row& row) {
    return starts_with_word(row) && (!starts_with_word(run[run.size() / 2]) || numbers_in(row) < 2);
  };
  // Under titles, such a line is a faulty first row, and its reader must meet it.
  const Row& middle = run[run.size() / 2];
  const bool titled = !prose.empty() && !is_comment(prose.back().text) && !is_label(middle) &&
                      filled_in(prose.back().cells) == filled_in(middle.cells) &&
                      filled_in(run.front().cells) == filled_in(middle.cells);
  const auto first = titled ? run.begin() : std::ranges::find_if_not(run, is_label);
  const auto last = std::find_if_not(run.rbegin(), std::make_reverse_iterator(first), is_label).base();
  std::vector<Row> rows(first, last);
  if (std::ranges::none_of(rows, [](const Row& row) { return numbers_in(row) >= 2; })) {
    prose.insert(prose.end(), run.begin(), run.end());
    return std::nullopt;
  }
  prose.insert(prose.end(), run.begin(), first);
  return NumberTable(source, std::exchange(prose, {last, run.end()}), std::move(rows), {last, run.end()});
}

}  // namespace titled_table
}  // namespace

std::optional<std::pair<Row, Rows>> find_titles(Lines lines, bool sheet,
                                                const std::function<bool(const Cells&)>& is_titles) {
  for (; !lines.done(); lines.next())
    for (const char separator : std::string_view(",;\t|"))
      if (Rows rows(lines, separator, sheet); is_titles(Rows(rows).next_line().cells)) {
        Row titles = rows.next();
        return std::pair(std::move(titles), rows);
      }
  return std::nullopt;
}

NumberTable::NumberTable(const Rows& source, std::vector<Row> prose, std::vector<Row> rows,
                         std::vector<Row> footer)
    : source_(source), prose_(std::move(prose)), rows_(std::move(rows)), footer_(std::move(footer)) {
  std::vector<std::size_t> widths(rows_.size());
  std::ranges::transform(rows_, widths.begin(), [](const Row& row) { return row.cells.size(); });
  std::ranges::sort(widths);
  titles_.resize(widths[widths.size() / 2]);
  take_titles();
  decimal_marks_.resize(titles_.size() + 1);
  for (std::size_t c = 0; c < titles_.size(); ++c) {
    std::size_t numbers = 0;
    bool hundreds = false;
    for (const Row& row : rows_) {
      const std::string& cell = row.at(c);
      if (!titled_table::is_number(cell)) continue;
      ++numbers;
      const std::size_t mark = cell.find_last_of(".,");
      hundreds = hundreds || (mark == std::string::npos && cell_number(cell) >= 100);
      if (mark == std::string::npos || has_ambiguous_mark(cell) || cell.find(cell[mark]) != mark) continue;
      for (std::string* marks : {&decimal_marks_[c], &decimal_marks_.back()})
        if (marks->find(cell[mark]) == std::string::npos) *marks += cell[mark];
    }
    counts_hundreds_.push_back(hundreds && decimal_marks_[c].empty());
    numeric_.push_back(2 * numbers > rows_.size() || (numbers > 1 && !titles_[c].empty()));
  }
}

void NumberTable::take_titles() {
  constexpr std::size_t most_lines = 3;
  const Row& first = rows_[rows_.size() / 2];
  using titled_table::filled_in;
  for (std::size_t line = 0; line < most_lines && !prose_.empty(); ++line) {
    Cells cells = prose_.back().cells;
    if (is_comment(prose_.back().text) || source_.separator() == ' ' || filled_in(cells) < 2) {
      const Cells apart = titles_apart(without_comment_mark(prose_.back().text), filled_in(first.cells));
      cells = first.cells;
      for (std::size_t c = 0, next = 0; c < cells.size() && !apart.empty(); ++c)
        if (!cells[c].empty()) cells[c] = apart[next++];
      if (apart.empty()) return;
    }
    const bool units = std::ranges::all_of(cells, [](const std::string& cell) {
      return is_unit(cell) || cell.starts_with('(') || cell.starts_with('[');
    });
    titles_.resize(std::max(titles_.size(), cells.size()));
    for (std::size_t c = 0; c < cells.size(); ++c)
      titles_[c] =
          trimmed((units && is_unit(cells[c]) && !cells[c].empty() ? "(" + cells[c] + ")" : cells[c]) + " " +
                  titles_[c]);
    titled_ = true;
    prose_.pop_back();
    if (!units) return;
  }
}

std::optional<double> NumberTable::number(const Row& row, std::size_t column) const {
  std::string_view cell = row.at(column);
  if (cell.ends_with('%') && contains(titles_[column], "%")) cell.remove_suffix(1);
  if (!has_ambiguous_mark(cell))
    return cell_number(cell)        ? cell_number(cell)
           : cell_number(cell, ',') ? cell_number(cell, ',')
                                    : cell_number(cell, '.');
  const char mark = cell[cell.find_first_of(".,")];
  const std::string& seen = decimal_marks_[column].empty() ? decimal_marks_.back() : decimal_marks_[column];
  const bool usual = mark == '.' || source_.separator() == ';';
  const bool decimal = seen == std::string{mark} || (seen.empty() && usual);
  if ((mark == '.' && source_.sheet()) || (decimal && !counts_hundreds_[column])) return cell_number(cell);
  if (seen.size() == 1 && !decimal) return cell_number(cell, mark);
  source_.fail(row, fmt::format("{} is {}, where the mark could part decimals or thousands; write it without "
                                "a mark for thousands, and with a point for decimals",
                                source_.cell_name(row, column), excerpt(cell)));
}

std::vector<NumberTable> find_number_tables(Lines lines, bool sheet) {
  using namespace titled_table;
  const Rows source(lines, sheet ? ';' : likeliest_separator(lines), sheet);
  std::vector<NumberTable> tables;
  std::vector<Row> prose;
  std::vector<Row> run;
  const auto end_run = [&] {
    if (run.empty()) return;
    if (auto table = table_in(source, prose, std::exchange(run, {}))) tables.push_back(std::move(*table));
  };
  for (Rows rows = source; !rows.done();) {
    // Only a row of titles is taken to have a line break in a cell.
    const std::string_view line = rows.lines().peek();
    Row row = run.empty() && std::ranges::count(line, '"') % 2 == 1 &&
                      contains(rows.lines().rest().substr(line.size(), 200), "\"")
                  ? rows.next()
                  : rows.next_line();
    if (is_empty_row(line) || is_rule(line) || (is_comment(line) && !run.empty())) continue;
    if (!is_comment(line) &&
        (numbers_in(row) > 0 || (is_missing_value(line) && row.cells.size() > 1 && !run.empty()))) {
      run.push_back(std::move(row));
    } else {
      end_run();
      prose.push_back(std::move(row));
    }
  }
  end_run();
  return tables;
}

}  // namespace eccentra
