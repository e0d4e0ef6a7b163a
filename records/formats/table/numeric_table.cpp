#include "records/formats/table/numeric_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/formats/formats.hpp"
#include "records/formats/table/dialect.hpp"
#include "records/formats/table/layout.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/limits.hpp"
#include "records/text/lines.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace numeric_table {

constexpr std::size_t most_header_lines = 1000;
constexpr std::size_t longest_title = 1000;

bool starts_with_number(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t,;|\"");
  return start != std::string_view::npos && leading_number(line.substr(start, 32));
}

/// Whether the numeric line at `lines` is only a title, such as a date: the real header follows closely.
bool is_numeric_title(Lines lines) {
  lines.next();
  for (int numeric = 0, sentences = 0; numeric < 3 && !lines.done();) {
    const std::string_view line = lines.next();
    if (is_numeric_line(line)) ++numeric;
    if (starts_with_number(line)) continue;
    const Tokens tokens = read_tokens(line.substr(0, longest_title));
    for (const Term term : {Term::time, Term::acceleration, Term::units, Term::step})
      if (mentions(tokens, term)) return true;
    const bool words = std::count_if(line.begin(), line.end(), is_letter) >= 3 && !is_missing_value(line) &&
                       !is_comment(line);
    if (numeric == 0 && words && ++sentences == 2) return true;
  }
  return false;
}

/// Whether most of the first lines from `lines` on start with a number, as they do not in prose.
bool is_mainly_numbers(Lines lines) {
  int numeric = 0;
  int other = 0;
  while (numeric + other < 50 && !lines.done()) {
    const std::string_view line = lines.next();
    if (is_empty_row(line) || is_comment(line)) continue;
    ++(is_numeric_line(line) || is_missing_value(line) ||
               (numeric > 0 && starts_with_number(line) && line.size() < 24)
           ? numeric
           : other);
  }
  return numeric > other;
}

/// Whether the last line of a header ends in a number, and lies under the titles of the columns.
bool ends_under_titles(const std::vector<std::string_view>& header) {
  if (header.size() < 2 || is_comment(header.back()) ||
      header.back().find_first_of(":=") != std::string_view::npos)
    return false;
  const std::string_view above = header[header.size() - 2];
  const Tokens titles = read_tokens(above.substr(0, longest_title));
  const auto words = split_words(header.back(), " \t,;|\"");
  return mentions(titles, Term::time) && mentions(titles, Term::acceleration) &&
         words.size() <= split_words(above, " \t,;|\"").size() + 1 && !words.empty() &&
         header.back().find_first_of(".,;\t") != std::string_view::npos && to_number(words.back());
}

/// Whether a line has a number in each of its cells, and a word before the first.
bool is_marred_row(std::string_view line, std::size_t width) {
  const auto cells = split_words(line, "\t,;|\"");
  if (width < 2 || cells.size() != width || is_comment(line) ||
      line.find_first_of(":=") != std::string_view::npos)
    return false;
  return to_number(trimmed(cells[0].substr(cells[0].rfind(' ') + 1))) &&
         std::all_of(cells.begin() + 1, cells.end(),
                     [](std::string_view cell) { return to_number(trimmed(cell)).has_value(); });
}

/// Whether the first column is titled as periods, as in the tables that come with a download.
bool is_spectrum_title(std::string_view line) {
  const auto cells = split_words(line, "\t,;\"");
  return cells.size() > 1 && folded(trimmed(cells[0])).starts_with("period") && !contains(cells[0], ":") &&
         !contains(cells[0], "=");
}

/// Moves `lines` to the first row of numbers, and returns the lines passed.
std::vector<std::string_view> read_header(const FileContent& file, Lines& lines) {
  std::vector<std::string_view> header;
  Lines last = lines;
  while (!is_numeric_line(lines.peek()) || is_numeric_title(lines) || !is_mainly_numbers(lines)) {
    if (lines.done() || header.size() > most_header_lines) refuse_unknown_format(file.name);
    const std::string_view line = lines.next();
    if (is_empty_row(line)) continue;
    header.push_back(line);
    last = lines;
  }
  if (header.empty()) return header;
  if (is_spectrum_title(header.back())) refuse_quantity(file, "a spectrum");
  // A faulty first row must not pass for a title.
  const auto words = split_words(header.back(), " \t,;|\"");
  const std::size_t width = split_words(lines.peek(), " \t,;|\"").size();
  const bool row_like =
      (words.size() == width && to_number(words.front())) || is_marred_row(header.back(), width);
  const StatedSampling sampling = read_sampling(std::span(header).last(1));
  const bool states_size = sampling.dt || sampling.count || sampling.mentioned_count;
  const bool directions = !contains(header.back(), ".") && std::ranges::all_of(words, is_direction);
  if (is_missing_value(header.back()) ||
      (!states_size && !directions && (ends_under_titles(header) || (row_like && words.size() > 1))))
    last.fail(excerpt(header.back()) +
              " is not a row of numbers; repair it, or start it with # if it is a title");
  return header;
}

std::size_t word_count(std::string_view line) {
  const Tokens tokens = read_tokens(line.substr(0, longest_title));
  return static_cast<std::size_t>(std::ranges::count_if(
      tokens, [](const Token& token) { return token.is_word() && token.text.size() > 1; }));
}

/// Accepts a line of text among the rows only as the start of a footer, or of a block of another quantity.
void read_footer(NumericTable& table, const FileContent& file, const Lines& lines, std::string_view line) {
  const bool prose = word_count(line) >= 3;
  bool closing = (prose || !starts_with_number(line)) && !is_missing_value(line) &&
                 std::count_if(line.begin(), line.end(), is_letter) >= 3;
  Lines rest = lines;
  bool derived = false;
  std::size_t text_lines = 0;
  for (std::string_view text = line; closing; text = rest.next()) {
    const ColumnKind kind = quantity_named_in(text.substr(0, longest_title));
    derived = derived || kind == ColumnKind::velocity || kind == ColumnKind::displacement;
    text_lines += is_empty_row(text) ? 0 : 1;
    if (rest.done()) break;
    closing = !is_numeric_line(rest.peek());
  }
  if (starts_with_number(line) && split_words(line, " \t,;|").size() > table.columns &&
      to_number(split_words(line, " \t,;|").at(1)))
    closing = derived = false;  // a row with a remark
  if (!closing && derived && read_description(table.header).kind == ColumnKind::acceleration) closing = true;
  if (!closing && (text_lines > 1 || (prose && !contains(line, "#"))))
    refuse_unknown_format(file.name, fmt::format("line {}, {}, is text between blocks of numbers",
                                                 lines.number(), excerpt(line)));
  if (!closing)
    lines.fail(fmt::format("{} is not a row of numbers like those above it{}; repair or remove it",
                           excerpt(line),
                           contains(line, ".") && contains(line, ",") && table.dialect.separator != ','
                               ? " (use one decimal mark, and none between thousands)"
                               : ""));
  table.notes.push_back("the text below the samples, from " + excerpt(line) + " on, is ignored");
}

/// Refuses a row of another length than the first. If most of those that follow differ from the first too,
/// the numbers above are some format's header, and the file may well be sound.
[[noreturn]] void refuse_row(const NumericTable& table, const FileContent& file, const Lines& row,
                             std::size_t count) {
  constexpr std::size_t most_header_rows = 100;
  int alike = 0;
  int unlike = 0;
  for (Lines rest = row; alike + unlike < 200 && rest.skip_blank();) {
    std::vector<double> values;
    ++(append_row(rest.next(), table.dialect, values) && values.size() == table.columns ? alike : unlike);
  }
  const std::string cause = fmt::format("has {} values, but the first row has {}", count, table.columns);
  const bool empty_cell =
      table.dialect.separator != ' ' && split_cells(table.first_row, table.dialect.separator).size() >= count;
  if (!empty_cell && table.rows() <= most_header_rows && (unlike > alike || unlike > 3))
    refuse_unknown_format(file.name, fmt::format("line {} {}", row.number(), cause));
  row.fail("this row " + cause + "; repair the one that is wrong");
}

void check_size(const NumericTable& table, const Lines& lines) {
  if (table.values.size() > most_samples * std::min(table.columns, most_channels))
    lines.fail(fmt::format("the record passes the limit of {} samples a channel; cut it", most_samples));
}

void read_rows(NumericTable& table, const FileContent& file, Lines lines) {
  std::vector<double>& values = table.values;
  std::uint64_t filled = 0;
  Lines last_row = lines;
  std::size_t last_count = 0;
  std::size_t comments = 0;  // since the last row
  while (!lines.done()) {
    const std::string_view line = lines.next();
    const std::size_t before = values.size();
    const auto signature = append_row(line, table.dialect, values);
    if (!signature && is_comment(line)) ++comments;
    if (!signature && (is_comment(line) || is_empty_row(line))) continue;
    if (!signature && before == 0)
      lines.fail(excerpt(line) + " mixes separators or decimal marks; use one of each");
    if (!signature) {
      read_footer(table, file, lines, line);
      break;
    }
    const std::size_t count = values.size() - before;
    if (count == 0) continue;
    if (before == 0) {
      table.columns = last_count = count;
      filled = *signature;
      values.reserve(std::min(count * (lines.rest().size() / (line.size() + 1) + 1), most_samples));
    }
    if (before > 0 && lines.number() > last_row.number() + 1 + comments)
      table.gaps.push_back(last_row.number() + 1);
    comments = 0;
    if (last_count != table.columns) refuse_row(table, file, last_row, last_count);
    if (count > table.columns) refuse_row(table, file, lines, count);
    if (count == table.columns && *signature != filled && table.dialect.separator != '\t')
      lines.fail(excerpt(line) + " has an empty cell where the first row has a value; fill it in");
    for (std::size_t i = before; i < values.size(); ++i)
      if (!std::isfinite(values[i]))
        lines.fail(excerpt(line) + " holds a NaN or an infinity; repair or remove it");
    if (values.size() > most_samples) check_size(table, lines);
    last_row = lines;
    last_count = count;
  }
  table.last_place = last_row.place();
}

}  // namespace numeric_table
}  // namespace

NumericTable read_numeric_table(const FileContent& file) {
  using namespace numeric_table;
  Lines lines(file.name, file.bytes);
  NumericTable table;
  table.header = read_header(file, lines);
  const SizeLines size = take_size_lines(file, lines);
  table.count_line = size.count;
  table.step_line = size.step;
  if (size.preceded) table.notes.emplace_back("the numbers above the count of its samples are ignored");
  table.first_row = lines.peek();
  table.dialect =
      detect_dialect(lines, table.header.empty() ? "" : table.header.back(), file.options.decimal);
  read_rows(table, file, lines);
  if (table.values.empty()) refuse_unknown_format(file.name);
  return table;
}

}  // namespace eccentra
