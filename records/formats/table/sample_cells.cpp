#include "records/formats/table/sample_cells.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "records/formats/table/dialect.hpp"
#include "records/formats/table/plausibility.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/header/vocabulary.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_title_lines = 50;

namespace cell_block {

constexpr std::size_t rows_looked_at = 200;
constexpr std::size_t most_number_lines = 4;

bool is_number(const std::string& cell) { return cell_number(cell).has_value(); }

bool starts_as(const std::string& title, Term term) {
  const Tokens tokens = read_tokens(title);
  return !tokens.empty() && tokens[0].means(term);
}
bool is_time(const std::string& title) { return starts_as(title, Term::time); }
bool is_acceleration(const std::string& title) { return starts_as(title, Term::acceleration); }

bool is_titles(const Row& row) {
  return row.text.find_first_of(":=") == std::string_view::npos && std::ranges::any_of(row.cells, is_time) &&
         std::ranges::any_of(row.cells, is_acceleration);
}

/// Whether it gives the count and the step, and then names them: "4096, 0.01, NPTS, DT".
bool is_size_line(const Row& row) {
  const auto count = read_sampling({&row.text, 1}).count;
  return count && count == cell_number(row.at(0));
}

bool is_count(const Row& row) {
  const double count = cell_number(row.at(0)).value_or(0);
  return count >= fewest_recorded_samples && count == std::floor(count) &&
         std::all_of(row.cells.begin() + 1, row.cells.end(), [](const auto& cell) { return cell.empty(); });
}

std::vector<Row> first_rows(Rows rows, std::size_t count) {
  std::vector<Row> found;
  while (!rows.done() && found.size() < count) found.push_back(rows.next_line());
  return found;
}

/// The first that most of the first rows have, and that gives them a number; 0 if there is none.
char separator_of(const FileContent& file) {
  if (file.sheet) return ';';
  const std::string_view head = file.bytes.substr(0, 1 << 16);
  for (const char separator : cell_separators) {
    if (head.find(separator) == std::string_view::npos || (separator == ',' && file.options.decimal == ','))
      continue;
    std::size_t with = 0;
    std::size_t without = 0;
    for (const Row& row : first_rows({{file.name, head}, separator}, rows_looked_at))
      if (std::ranges::any_of(row.cells, is_number) || is_numeric_line(row.text))
        ++(row.text.find(separator) != std::string_view::npos && std::ranges::any_of(row.cells, is_number)
               ? with
               : without);
    if (with > without) return separator;
  }
  return 0;
}

/// Where the samples are.
struct Block {
  std::size_t first = 0;  ///< Among the rows.
  std::size_t end = 0;
  std::vector<std::size_t> columns;
  std::vector<bool> wordy;            ///< For each column, whether most of the first rows have text in it.
  std::optional<std::size_t> titles;  ///< The row that titles a time and an acceleration.

  bool has(std::size_t column) const { return std::ranges::binary_search(columns, column); }
};

/// Takes the columns that hold a number in many of the first rows.
Block find_columns(const std::vector<Row>& rows) {
  std::vector<std::size_t> numbers;
  std::vector<std::size_t> words;
  for (const Row& row : std::span(rows).first(std::min(rows.size(), rows_looked_at))) {
    if (is_comment(row.text) || std::ranges::none_of(row.cells, is_number)) continue;
    numbers.resize(std::max(numbers.size(), row.cells.size()));
    words.resize(numbers.size());
    for (std::size_t c = 0; c < row.cells.size(); ++c)
      if (!row.cells[c].empty()) ++(is_number(row.cells[c]) ? numbers : words)[c];
  }
  Block block;
  const std::size_t most = numbers.empty() ? 0 : std::ranges::max(numbers);
  for (std::size_t c = 0; c < numbers.size(); ++c) {
    if (numbers[c] > words[c] && (2 * numbers[c] > most || numbers[c] >= fewest_recorded_samples))
      block.columns.push_back(c);
    block.wordy.push_back(2 * words[c] > most);
  }
  return block;
}

std::optional<Block> find_block(const std::vector<Row>& rows) {
  Block block = find_columns(rows);
  if (block.columns.empty()) return std::nullopt;
  // Text to the left of the numbers makes a line a statement, such as "dt, 0.02", unless it fills a column.
  const auto holds_samples = [&](const Row& row, bool first) {
    for (std::size_t c = 0; c <= block.columns.back(); ++c) {
      const std::string& cell = row.at(c);
      if (block.has(c) ? !is_number(cell) && (first || !cell.empty())
                       : c < block.columns.front() && !cell.empty() && !block.wordy[c])
        return false;
    }
    return true;
  };
  for (; block.first < rows.size(); ++block.first) {
    const Row& row = rows[block.first];
    if (!is_comment(row.text) && holds_samples(row, true) && !is_size_line(row)) break;
    if (is_titles(row)) block.titles = block.first;
  }
  // Numbers may precede the samples, such as a place and then a count on a line of its own.
  for (std::size_t r = block.first + 1, last = r + most_number_lines;
       !block.titles && r < std::min(last, rows.size()); ++r)
    if (block.columns.size() > 1 && is_count(rows[r])) block.first = r + 1;
  if (block.first == rows.size()) return std::nullopt;
  for (block.end = block.first; block.end < rows.size(); ++block.end)
    if (!is_comment(rows[block.end].text) && !holds_samples(rows[block.end], false)) break;
  return block;
}

/// Makes the block plain, and says what that drops.
class Tidier {
 public:
  Tidier(const FileContent& file, const Rows& source, std::vector<Row> rows, Block block)
      : file_(file), source_(source), rows_(std::move(rows)), block_(std::move(block)) {}

  std::optional<SampleCells> run() && {
    if (!drop_columns()) return std::nullopt;
    for (std::size_t r = block_.first; r < block_.end; ++r)
      if (!is_comment(rows_[r].text) &&
          std::ranges::any_of(block_.columns, [&](std::size_t c) { return !rows_[r].at(c).empty(); }))
        samples_.push_back(&rows_[r]);
    bool changed = !tidied_.notes.empty();
    for (const std::size_t column : block_.columns) {
      changed = fill_out(column) || changed;
      changed = take_percentages(column) || changed;
    }
    if (!changed) return std::nullopt;
    if (std::ranges::min(tidied_.lengths) == samples_.size()) tidied_.lengths.clear();
    write_text();
    return std::move(tidied_);
  }

 private:
  std::string title(std::size_t column) const {
    std::size_t above = block_.first;
    while (above > 0 && is_empty_row(rows_[above - 1].text)) --above;
    return above == 0 ? "" : rows_[block_.titles.value_or(above - 1)].at(column);
  }

  /// @return False if a column of words stands among the numbers, and no titles tell what it is.
  bool drop_columns() {
    // Under titles, what has none and stands apart is a calculation on the side.
    const std::size_t front = block_.columns.front();
    for (std::size_t c = front + 1; !title(front).empty() && c < block_.columns.back(); ++c) {
      const auto beyond = std::ranges::upper_bound(block_.columns, c);
      if (!block_.has(c) && title(c).empty() &&
          std::all_of(beyond, block_.columns.end(), [&](std::size_t one) { return title(one).empty(); }))
        block_.columns.erase(beyond, block_.columns.end());
    }
    std::vector<std::string> wordy;
    bool remarks = false;
    const std::size_t width =
        std::max(block_.wordy.size(), block_.titles ? rows_[*block_.titles].cells.size() : 0);
    for (std::size_t c = 0; c < width; ++c) {
      if (block_.has(c)) continue;
      const bool words = c < block_.wordy.size() && block_.wordy[c];
      if (!block_.titles && words && c < block_.columns.back()) return false;
      if (!block_.titles || title(c).empty()) continue;
      if ((is_time(title(c)) || is_acceleration(title(c))) && (words || c <= block_.columns.back() + 1))
        source_.fail(rows_[*block_.titles], "the column " + excerpt(title(c)) +
                                                " holds no plain numbers; save times as seconds, with units "
                                                "in the titles only, or remove the column");
      wordy.push_back(excerpt(title(c)));
    }
    for (const Row& row : std::span(rows_).subspan(block_.first, block_.end - block_.first))
      for (std::size_t c = 0; c < row.cells.size() && !is_comment(row.text); ++c) {
        if (block_.has(c) || row.cells[c].empty() || (block_.titles && !title(c).empty())) continue;
        // A number that touches the samples may be one of them, cut in two by its decimal comma.
        if (is_number(row.cells[c]) && c > 0 && block_.has(c - 1)) return false;
        remarks = true;
      }
    if (!wordy.empty())
      tidied_.notes.push_back(fmt::format("columns without numbers are ignored: {}", fmt::join(wordy, ", ")));
    if (remarks) tidied_.notes.emplace_back("the remarks to the right of its samples are ignored");
    return true;
  }

  /// Continues a column that ends early: a time by its last step, and anything else with zeros.
  /// @return Whether it did.
  bool fill_out(std::size_t column) {
    const auto is_empty = [&](const Row* row) { return row->at(column).empty(); };
    const auto gap = std::ranges::find_if(samples_, is_empty);
    const auto length = static_cast<std::size_t>(gap - samples_.begin());
    tidied_.lengths.push_back(length);
    if (gap == samples_.end()) return false;
    // A last row that stops short is that of a truncated file.
    const bool cut =
        !file_.sheet && gap + 1 == samples_.end() &&
        (!file_.bytes.ends_with('\n') || split_cells((*gap)->text, source_.separator()).size() <= column);
    if (cut || !std::all_of(gap, samples_.end(), is_empty))
      source_.fail(**gap, source_.cell_name(**gap, column) +
                              " is an empty cell among the samples; fill it in" +
                              (cut ? ", or if the file is truncated, save it again" : ""));
    const auto value = [&](std::size_t row) { return cell_number(samples_[row]->at(column)).value_or(0); };
    bool rises = length > 1;
    for (std::size_t r = 1; r < length; ++r) rises = rises && value(r) > value(r - 1);
    const bool commas =
        std::any_of(samples_.begin(), gap, [&](const Row* row) { return contains(row->at(column), ","); });
    for (std::size_t r = length; r < samples_.size(); ++r)
      put(*samples_[r], column, rises ? 2 * value(r - 1) - value(r - 2) : 0, commas);
    if (!rises)
      tidied_.notes.push_back(fmt::format("its columns are unequal: one ends above {} of line {}",
                                          source_.cell_name(**gap, column), (*gap)->line));
    return true;
  }

  /// "5%" is 5 where the unit is itself a percentage, and otherwise 0.05.
  bool take_percentages(std::size_t column) {
    const auto names_percent = [](const std::string& text) {
      const std::string lower = lowered(text);
      return !is_number(text) && std::ranges::any_of(std::array{"%g", "% g", "%)", "%]", "% of g", "percent"},
                                                     [&](const char* part) { return contains(lower, part); });
    };
    const bool in_percent =
        std::ranges::any_of(
            std::span(rows_).first(block_.first),
            [&](const Row& row) { return names_percent(row.at(row.cells.size() > 1 ? column : 0)); }) ||
        (file_.options.spellings.contains("units") && names_percent(file_.options.spellings.at("units")));
    bool any = false;
    // From the titles on, so that a faulty first row is seen for what it is.
    for (std::size_t r = block_.titles.value_or(std::max<std::size_t>(block_.first, 1) - 1); r < block_.end;
         ++r) {
      if (!rows_[r].at(column).ends_with('%') || !is_number(rows_[r].at(column))) continue;
      std::string& cell = rows_[r].cells[column];
      any = true;
      first_changed_ = std::min(first_changed_, r);
      in_percent ? cell.pop_back()
                 : put(rows_[r], column, cell_number(cell).value_or(0), contains(cell, ","));
    }
    return any;
  }

  static void put(Row& row, std::size_t column, double value, bool comma) {
    row.cells.resize(std::max(row.cells.size(), column + 1));
    row.cells[column] = fmt::format("{}", value);
    if (comma) std::ranges::replace(row.cells[column], '.', ',');
  }

  /// A statement above the titles, such as "dt, 0.02, s", keeps all its cells.
  bool is_of_columns(std::size_t r) const {
    const Row& row = rows_[r];
    if (is_comment(row.text) || r >= block_.end) return false;
    if (r >= block_.titles.value_or(std::min(block_.first, first_changed_))) return true;
    const auto below = std::span(rows_).subspan(r + 1, block_.first - r - 1);
    return !block_.titles && row.text.find_first_of(":=") == std::string_view::npos &&
           !is_number(row.at(block_.columns.front() + 1)) && !is_size_line(row) &&
           std::ranges::count_if(below, [](const Row& one) { return !is_empty_row(one.text); }) < 2;
  }

  void write_text() {
    for (std::size_t r = 0; r < rows_.size(); ++r, tidied_.text += '\n') {
      if (!is_of_columns(r)) {
        tidied_.text += rows_[r].text;
        continue;
      }
      // Empty columns keep the places of the others, for messages.
      Cells cells(block_.columns.back() + 1);
      for (const std::size_t c : block_.columns) cells[c] = rows_[r].at(c);
      tidied_.text += joined_cells(cells, source_.separator()) + (source_.separator() == ';' ? ";" : "");
    }
  }

  const FileContent& file_;
  Rows source_;
  std::vector<Row> rows_;
  Block block_;
  std::vector<Row*> samples_;
  std::size_t first_changed_ = SIZE_MAX;  ///< The first row in which a percentage was spelled out.
  SampleCells tidied_;
};

std::optional<SampleCells> tidied(const FileContent& file, char separator, std::size_t most_rows) {
  const Rows source({file.name, file.bytes}, separator, file.sheet);
  std::vector<Row> rows = first_rows(source, most_rows);
  std::optional<Block> block = find_block(rows);
  if (!block) return std::nullopt;
  return Tidier(file, source, std::move(rows), std::move(*block)).run();
}

/// A file with such titles is meant for a record, so it is not passed over as some other kind.
void refuse_bare_titles(const FileContent& file) {
  const Lines lines(file.name, file.bytes);
  for (Lines rest = lines; !rest.done() && rest.number() < rows_looked_at;)
    if (is_numeric_line(rest.next())) return;
  for (const char separator : cell_separators) {
    const Rows source(lines, separator, file.sheet);
    for (const Row& row : first_rows(source, most_title_lines))
      if (is_titles(row))
        source.fail(row,
                    "it holds no plain numbers under these titles; save times as seconds, with units in the "
                    "titles only");
  }
}

}  // namespace cell_block
}  // namespace

std::optional<std::string> with_titles_unwrapped(std::string_view text) {
  const auto is_open = [](std::string_view row) { return std::count(row.begin(), row.end(), '"') % 2 == 1; };
  std::string unwrapped;
  bool any = false;
  Lines lines("", text);
  while (lines.number() < most_title_lines && !lines.done() && !is_numeric_line(lines.peek())) {
    std::string row(lines.next());
    // The empty lines keep the numbers of those below.
    for (;
         is_open(row) && lines.number() < most_title_lines && !is_numeric_line(lines.peek()) && !lines.done();
         unwrapped += '\n') {
      row.append(" ").append(lines.next());
      any = true;
    }
    if (is_open(row)) return std::nullopt;  // a stray quote
    unwrapped += row + '\n';
  }
  return any ? std::optional(unwrapped.append(lines.rest())) : std::nullopt;
}

std::optional<SampleCells> sample_cells(const FileContent& file, bool whole) {
  using namespace cell_block;
  const char separator = separator_of(file);
  std::optional<SampleCells> cells;
  if (separator != 0 && (whole || tidied(file, separator, rows_looked_at)))
    cells = tidied(file, separator, SIZE_MAX);
  if (whole && !cells) refuse_bare_titles(file);
  return cells;
}

}  // namespace eccentra
