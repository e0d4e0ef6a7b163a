#include "records/formats/table/titles.hpp"

#include <algorithm>

#include "records/header/sampling_statements.hpp"
#include "records/limits.hpp"
#include "records/tables/column_titles.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace titles {

constexpr std::size_t longest_header_line = 20'000;

using Words = std::vector<std::string_view>;

/// The titles that a line gives to the table's columns; none if it does not have one for each.
std::vector<std::string> split_titles(std::string_view line, const NumericTable& table) {
  line = without_comment_mark(line);
  if (const char separator = table.dialect.separator; separator != ' ') {
    std::vector<std::string> cells = split_cells(line, separator);
    const std::vector<std::string> first = split_cells(table.first_row, separator);
    std::vector<std::string> over_values;
    for (std::size_t i = 0; i < std::min(cells.size(), first.size()); ++i)
      if (!first[i].empty()) over_values.push_back(cells[i]);
    std::size_t end = first.size();
    while (table.columns == 1 && end > 0 && first[end - 1].empty()) --end;
    const bool more = cells.size() > end && !cells[end].empty();
    if (over_values.size() == table.columns && !more) return over_values;
  }
  return titles_apart(line, table.columns);
}

std::size_t informative_count(const Cells& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](const std::string& cell) { return interpret_title(cell).informative(); }));
}

/// The cells of a row such as "Unit:  m  m/s^2", whose label says that it describes each column.
Cells labelled_cells(std::string_view line, const NumericTable& table) {
  line = without_comment_mark(line);
  const std::size_t colon = line.find(':');
  if (table.columns == 1 || colon == std::string_view::npos) return {};
  const Tokens label = read_tokens(line.substr(0, colon));
  if (label.size() != 1 || !(label[0].means(Term::units) || label[0].means(Term::name))) return {};
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t,;", colon + 1)));
  Cells cells = split_titles(line, table);
  if (label[0].means(Term::name)) return informative_count(cells) == cells.size() ? cells : Cells();
  if (!std::all_of(cells.begin(), cells.end(), is_unit)) return {};
  for (std::string& cell : cells) cell.insert(0, "(").append(")");
  return cells;
}

/// The cells of a line that gives each column a title; none if it is a sentence.
/// @param last  Whether it is the header's last line, where titles need not all be understood.
Cells title_cells(std::string_view line, const NumericTable& table, bool last) {
  Cells cells = split_titles(line, table);
  if (cells.empty()) return {};
  const bool statement = line.find_first_of(":=") != std::string_view::npos && !contains(line, "Unnamed");
  // Over one column, any sentence has as many cells as the table.
  if (table.columns == 1 && (statement || !last || split_words(cells[0]).size() > 3 ||
                             read_sampling({&line, 1}).dt || leading_number(line)))
    return {};
  if (statement && std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
        return cell.ends_with(':') || cell.ends_with('=');
      }))
    return {};
  if (std::all_of(cells.begin(), cells.end(), is_unit)) return cells;
  const std::size_t informative = informative_count(cells);
  if (statement || !last) return informative == cells.size() ? cells : Cells();
  return informative > 0 || table.dialect.separator != ' ' ? cells : Cells();
}

/// The titles of the columns, joined from all the lines that describe each column.
/// @param lines  Loses the lines that are used.
std::vector<ColumnTitle> take_titles(Words& lines, const NumericTable& table) {
  constexpr std::size_t most_lines_below_titles = 3;
  if (table.columns > most_channels) return {};
  Cells joined;
  bool named = false;     // a line without a label has given names
  bool adjoining = true;  // only lines of units lie between this one and the numbers
  for (std::size_t at = lines.size(), below = 0; at-- > 0; ++below) {
    Cells cells = labelled_cells(lines[at], table);
    if (cells.empty() && below <= most_lines_below_titles) {
      cells = title_cells(lines[at], table, adjoining);
      const bool units = !cells.empty() && std::all_of(cells.begin(), cells.end(), is_unit);
      if (!units && named && below > 1) cells.clear();
      named = named || (!cells.empty() && !units);
      adjoining = adjoining && units;
      for (std::string& cell : cells)
        if (units) cell.insert(0, "(").append(")");
    }
    if (cells.empty()) continue;
    joined.resize(cells.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      joined[c] = std::string(trimmed(cells[c] + " " + joined[c]));
    if (table.columns > 1 || below == 0) lines.erase(lines.begin() + static_cast<std::ptrdiff_t>(at));
  }
  std::vector<ColumnTitle> titles;
  std::transform(joined.begin(), joined.end(), std::back_inserter(titles), interpret_title);
  return titles;
}

}  // namespace titles
}  // namespace

TableHeader interpret_header(const NumericTable& table) {
  using namespace titles;
  Words lines;
  for (const std::string_view line : table.header)
    if (!is_rule(line)) lines.push_back(line.substr(0, longest_header_line));
  const StatedSampling sampling = read_sampling(lines, table.dialect.decimal);
  TableHeader header{.dt = sampling.dt,
                     .count = sampling.count ? sampling.count : table.count_line,
                     .directions = read_directions(lines)};
  const auto rows = static_cast<double>(table.rows());
  if (!header.count && (sampling.mentioned_count == rows || sampling.mentioned_count == table.values.size()))
    header.count = sampling.mentioned_count;
  header.titles = take_titles(lines, table);
  header.whole = read_description(lines);
  return header;
}

}  // namespace eccentra
