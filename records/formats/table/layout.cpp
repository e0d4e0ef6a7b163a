#include "records/formats/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "records/formats/blocks.hpp"
#include "records/formats/table/plausibility.hpp"
#include "records/signal/series.hpp"
#include "records/tables/rows.hpp"

namespace eccentra {
namespace {
namespace table_layout {

/// Whether each line holds several pairs of time and value.
bool holds_pairs(const NumericTable& table) {
  if (table.columns < 4 || table.columns % 2 != 0 || table.values.size() % 2 != 0 || table.rows() < 2)
    return false;
  for (std::size_t i = 2; i < table.values.size(); i += 2)
    if (table.values[i] <= table.values[i - 2]) return false;
  return true;
}

/// The layout in which the numbers are far smoother than in the other, if there is one.
std::optional<Layout> smoother_layout(const NumericTable& table) {
  if (table.rows() < 20) return std::nullopt;
  const auto square = [](double value) { return value * value; };
  double along = 0;
  double round_the_end = 0;
  double down = 0;
  for (std::size_t row = 1; row < table.rows(); ++row) {
    along += square(table.at(row, 1) - table.at(row, 0));
    round_the_end += square(table.at(row, 0) - table.at(row - 1, table.columns - 1));
    down += square(table.at(row, 0) - table.at(row - 1, 0));
  }
  if (2 * std::max(along, round_the_end) < down) return Layout::rows;
  if (4 * down < std::min(along, round_the_end) && table.columns <= 3) return Layout::columns;
  return std::nullopt;
}

/// Refuses a table of spectra or the like, whichever way it is laid out: it has one sign throughout, and its
/// lines are long, or none of its columns swings as a record with an offset does.
void refuse_if_never_shaking(const FileContent& file, const NumericTable& table) {
  const auto [low, high] = std::minmax_element(table.values.begin(), table.values.end());
  if (file.options.insist || (*low < 0 && *high > 0) || table.rows() < 2) return;
  if (table.columns < fewest_recorded_samples) {
    if (file.named || !doubt_about(table.values, {})) return;
    for (std::size_t c = 0; c < table.columns; ++c)
      if (!doubt_about(column_of(table.values, c, table.columns), {})) return;
  }
  throw NotAnAccelerogram(file.name,
                          "its values never change sign, so each row or column seems to be a spectrum",
                          how_to_insist());
}

/// The layout of several untitled columns, none of which is time.
Layout layout_of(const FileContent& file, NumericTable& table, const TableHeader& header) {
  if (file.options.layout) return *file.options.layout;
  if (table.rows() == 1 && table.columns >= fewest_recorded_samples) return Layout::rows;
  if (header.count)
    return *header.count == static_cast<double>(table.rows()) ? Layout::columns : Layout::rows;
  if (header.directions.size() == table.columns) return Layout::columns;
  const auto layout = smoother_layout(table);
  if (table.ends_short() && table.columns > 3 && layout != Layout::columns) return Layout::rows;
  if (!layout)
    throw InputError(file.name,
                     fmt::format("it has {0} values a line and no time column, so it could be one record or "
                                 "{0}; {1}, where HOW is rows if the values run on from line to line, or "
                                 "columns if each column is a channel",
                                 table.columns, how_to_set("layout")));
  table.notes.emplace_back(
      *layout == Layout::rows
          ? "read as one record that runs on from line to line, since only that is smooth; set layout to be "
            "sure"
          : "read as one channel a column, since only that is smooth; set layout to be sure");
  return *layout;
}

/// Finds the counter and the time among the first columns where no title has named them.
void classify_leading_columns(const NumericTable& table, std::vector<ColumnTitle>& titles) {
  for (std::size_t c = 0; c + 1 < table.columns && c < 2; ++c) {
    ColumnTitle& title = titles[c];
    const bool timed = std::ranges::count(titles, ColumnKind::time, &ColumnTitle::kind) > 0;
    if (title.kind == ColumnKind::counter) continue;
    if (title.kind != ColumnKind::unknown) break;
    if (counts_rows(table, c) && !title.seconds) {
      title.kind = ColumnKind::counter;
    } else if (!timed && column_rises(table, c)) {
      title.kind = ColumnKind::time;
    } else {
      break;
    }
  }
}

/// Whether a column rises at every row, and by steps of about one size.
bool rises_evenly(const NumericTable& table, std::size_t column) {
  double least = HUGE_VAL;
  double most = 0;
  for (std::size_t row = 1; row < table.rows(); ++row) {
    least = std::min(least, table.at(row, column) - table.at(row - 1, column));
    most = std::max(most, table.at(row, column) - table.at(row - 1, column));
  }
  return table.rows() > 4 && least > 0 && most < 3 * least;
}

/// Finds the times of further records that stand side by side, where no title has named them.
void classify_further_times(const NumericTable& table, std::vector<ColumnTitle>& titles) {
  const auto first = std::ranges::find(titles, ColumnKind::time, &ColumnTitle::kind);
  for (auto c = static_cast<std::size_t>(first - titles.begin()) + 2; c + 1 < table.columns; ++c)
    if (titles[c].kind == ColumnKind::unknown && titles[c - 1].kind != ColumnKind::time &&
        rises_evenly(table, c)) {
      titles[c].kind =
          counts_rows(table, c) && !same_columns(table, c, static_cast<std::size_t>(first - titles.begin()))
              ? ColumnKind::counter
              : ColumnKind::time;
      if (!titles[c].seconds) titles[c].seconds = first->seconds;
    }
}

/// Without times or a count, nothing shows whether an empty row is a lost sample.
void check_gaps(const FileContent& file, NumericTable& table) {
  if (table.gaps.empty() || (!file.sheet && 20 * table.gaps.size() > table.rows())) return;
  if (!file.sheet)
    return table.notes.push_back(fmt::format(
        "line {} is empty; if a sample is missing there, those after it come too soon", table.gaps.front()));
  throw InputError(
      fmt::format("{}:{}", file.name, table.gaps.front()),
      fmt::format(
          "cell {}{} is empty, and the samples after it would come too soon; fill it in, or delete the row",
          column_letters(table.first_row.find_first_not_of(';')), table.gaps.front()));
}

/// Turns a table whose first row is its times or periods, as MATLAB and NumPy write row vectors.
void turn_upright(NumericTable& table) {
  const auto first = std::span(table.values).first(table.columns);
  if (table.columns < fewest_recorded_samples || table.rows() < 2 || table.ends_short() ||
      std::adjacent_find(first.begin(), first.end(), std::greater_equal()) != first.end() ||
      (table.rows() > table.columns && table.at(1, 0) >= first.back()))
    return;
  std::vector<double> turned;
  turned.reserve(table.values.size());
  for (std::size_t c = 0; c < table.columns; ++c)
    for (std::size_t row = 0; row < table.rows(); ++row) turned.push_back(table.at(row, c));
  table.columns = table.rows();
  table.values = std::move(turned);
}

/// Drops a last column that numbers the lines, as punched cards were numbered.
void drop_card_numbers(NumericTable& table) {
  constexpr std::size_t fewest_columns = 5;
  const std::size_t rows = table.rows();
  if (table.columns < fewest_columns || rows < 3 || !counts_rows(table, table.columns - 1)) return;
  if (table.ends_short() && table.values.back() == table.at(rows - 1, table.columns - 1) + 1)
    table.values.pop_back();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < table.values.size(); ++i)
    if ((i + 1) % table.columns != 0) table.values[kept++] = table.values[i];
  table.values.resize(kept);
  --table.columns;
}

/// Makes one column of values that run on from line to line, less any zeros that only fill out the last line.
void run_together(NumericTable& table, TableHeader& header) {
  const auto values = static_cast<double>(table.values.size());
  const double surplus = values - header.count.value_or(values);
  const auto line = static_cast<double>(table.columns);
  if (surplus > 0 && surplus < std::min(2 * line, values) &&
      peak_of(std::span(table.values).last(static_cast<std::size_t>(surplus))) == 0) {
    table.values.resize(table.values.size() - static_cast<std::size_t>(surplus));
    if (surplus >= line) table.notes.emplace_back("a line of zeros beyond its count of samples is ignored");
  }
  table.columns = 1;
  header.titles.resize(1);
}

void check_count(const FileContent& file, NumericTable& table, const TableHeader& header) {
  if (table.ends_short())
    throw InputError(table.last_place,
                     fmt::format("the last row has {} of {} values, so the file is truncated; "
                                 "save or download it again",
                                 table.values.size() % table.columns, table.columns));
  if (!header.count || *header.count == static_cast<double>(table.rows())) return;
  const std::string mismatch =
      fmt::format("the header states {:.0f} samples, but the file has {}", *header.count, table.rows());
  if (!file.options.insist)
    throw InputError(file.name,
                     mismatch + "; download it again, or correct the header. Or, " + how_to_insist());
  table.notes.push_back(mismatch);
}

}  // namespace table_layout
}  // namespace

bool column_rises(const NumericTable& table, std::size_t column) {
  const std::size_t rows = std::min<std::size_t>(table.rows(), 5000);
  std::size_t rising = 0;
  std::size_t falling = 0;
  for (std::size_t row = 1; row < rows; ++row) {
    rising += table.at(row, column) > table.at(row - 1, column);
    falling += table.at(row, column) < table.at(row - 1, column);
  }
  return rising > 0 && 5 * rising >= rows && 20 * falling < rising + (rising > 3 * falling ? 19 : 0);
}

bool counts_rows(const NumericTable& table, std::size_t column) {
  for (std::size_t row = 1; row < table.rows(); ++row)
    if (table.at(row, column) != table.at(row - 1, column) + 1) return false;
  return table.rows() > 1;
}

bool same_columns(const NumericTable& table, std::size_t one, std::size_t other) {
  for (std::size_t row = 0; row < table.rows(); ++row)
    if (table.at(row, one) != table.at(row, other)) return false;
  return true;
}

void arrange(const FileContent& file, NumericTable& table, TableHeader& header) {
  using namespace table_layout;
  const bool titled = !header.titles.empty();
  if (!titled) {
    if (!file.options.layout && !header.dt) turn_upright(table);
    drop_card_numbers(table);
  }
  if (holds_pairs(table)) table.columns = 2;
  header.titles.resize(table.columns);
  classify_leading_columns(table, header.titles);
  classify_further_times(table, header.titles);
  const bool indexed = std::any_of(header.titles.begin(), header.titles.end(), [](const ColumnTitle& title) {
    return title.kind == ColumnKind::time || title.kind == ColumnKind::counter;
  });
  if (table.columns > 1 && !titled && !file.options.layout && (!indexed || table.columns > table.rows()))
    refuse_if_never_shaking(file, table);
  const bool counted = indexed || header.count;
  if (table.columns > 1 && !indexed && (!titled || file.options.layout) &&
      layout_of(file, table, header) == Layout::rows)
    run_together(table, header);
  if (!table.lengths.empty() && table.lengths.size() != table.columns) {
    // The values ran on from line to line, so what filled out the last one is no sample.
    const std::size_t values = std::accumulate(table.lengths.begin(), table.lengths.end(), std::size_t{0});
    if (values + table.lengths.size() <= table.lengths.size() * table.lengths.front() ||
        !std::ranges::is_sorted(table.lengths, std::greater()))
      throw InputError(file.name, "its lines differ in length; repair them, or give each column a title");
    table.values.resize(std::min(table.values.size(), values));
    table.lengths.clear();
  }
  if (!counted) check_gaps(file, table);
  check_count(file, table, header);
}

}  // namespace eccentra
