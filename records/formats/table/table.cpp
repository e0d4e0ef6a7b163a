// Plain text and CSV: decides what the columns of a table of numbers mean.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/formats.hpp"
#include "records/formats/table/numeric_table.hpp"
#include "records/formats/table/text_columns.hpp"
#include "records/formats/table/titles.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace plain_table {

bool recognises(std::string_view head) { return head.substr(0, 256).find('\0') == std::string_view::npos; }

/// Whether nearly every row exceeds the one before in that column, as no ground motion does.
bool rises(const NumericTable& table, std::size_t column) {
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

/// The layout of several untitled columns, none of which is time.
Layout layout_of(const FileContent& file, NumericTable& table, const TableHeader& header) {
  if (file.options.layout) return *file.options.layout;
  if (header.count)
    return *header.count == static_cast<double>(table.rows()) ? Layout::columns : Layout::rows;
  const auto layout = smoother_layout(table);
  if (table.ends_short() && table.columns > 3 && layout != Layout::columns) return Layout::rows;
  if (!layout)
    throw InputError(
        file.name,
        fmt::format(
            "it has {} values a line and no time column, so it could be one "
            "record or {}; {} if the values run on from line to line, or columns if each column is a channel",
            table.columns, table.columns, how_to_set("layout", "rows")));
  table.notes.emplace_back(
      *layout == Layout::rows
          ? "read as one record that runs on from line to line, since only that is smooth; set layout to be "
            "sure"
          : "read as one channel a column, since only that is smooth; set layout to be sure");
  return *layout;
}

/// Finds the counter and the time among the first columns where no title has named them.
void classify_leading_columns(const NumericTable& table, std::vector<ColumnTitle>& titles) {
  const auto is_time = [](const ColumnTitle& title) { return title.kind == ColumnKind::time; };
  for (std::size_t c = 0; c + 1 < table.columns && c < 2; ++c) {
    ColumnTitle& title = titles[c];
    const bool timed = std::any_of(titles.begin(), titles.end(), is_time);
    if (title.kind == ColumnKind::counter) continue;
    if (title.kind != ColumnKind::unknown) break;
    if (counts_rows(table, c) && !title.seconds) {
      title.kind = ColumnKind::counter;
    } else if (!timed && rises(table, c)) {
      title.kind = ColumnKind::time;
    } else {
      break;
    }
  }
}

/// Rearranges a table whose values run on from line to line, and gives every column a title.
void arrange(const FileContent& file, NumericTable& table, TableHeader& header) {
  const bool titled = !header.titles.empty();
  if (holds_pairs(table)) {
    table.columns = 2;
    if (titled) header.titles.resize(2);
  }
  header.titles.resize(table.columns);
  classify_leading_columns(table, header.titles);
  const bool indexed = std::any_of(header.titles.begin(), header.titles.end(), [](const ColumnTitle& title) {
    return title.kind == ColumnKind::time || title.kind == ColumnKind::counter;
  });
  if (table.columns > 1 && !indexed && (!titled || file.options.layout) &&
      layout_of(file, table, header) == Layout::rows) {
    table.columns = 1;
    header.titles.resize(1);
  }
  if (table.ends_short())
    throw InputError(table.last_place,
                     fmt::format("the last row has {} of {} values, so the file is truncated; "
                                 "save or download it again",
                                 table.values.size() % table.columns, table.columns));
  if (header.count && *header.count != static_cast<double>(table.rows()))
    throw InputError(file.name,
                     fmt::format("the header states {:.0f} samples, but the file has {}; download it "
                                 "again, or correct the header",
                                 *header.count, table.rows()));
}

/// The time column in seconds; empty if there is none.
std::vector<double> times_of(const FileContent& file, const NumericTable& table, const TableHeader& header) {
  std::optional<std::size_t> found;
  for (std::size_t c = 0; c < table.columns; ++c) {
    const ColumnKind kind = header.titles[c].kind;
    if (kind == ColumnKind::counter && table.rows() > 1 && !counts_rows(table, c))
      throw InputError(file.name,
                       fmt::format("column {} numbers the samples, but not one by one, so rows are "
                                   "missing or out of order; repair the file, or title the column 'time (s)' "
                                   "if that is what it is",
                                   c + 1));
    if (kind != ColumnKind::time) continue;
    if (found && !same_columns(table, *found, c))
      throw InputError(file.name,
                       "it has several time columns that differ; save each record to its own file");
    if (!found) found = c;
  }
  if (!found) return {};
  std::vector<double> times = column_of(table.values, *found, table.columns);
  const std::optional<double> seconds = header.titles[*found].seconds;
  if (seconds && *seconds != 1)
    for (double& time : times) time /= 1 / *seconds;
  if (!seconds && times.back() - times.front() >= static_cast<double>(times.size() - 1) && times.size() > 1)
    throw InputError(file.name,
                     fmt::format("its times rise by {:g} a row, too much to be seconds; state the unit "
                                 "in the column's title, as in 'time (ms)'",
                                 times[1] - times[0]));
  return times;
}

/// What a file's extension says of a table that is silent about its quantity.
ColumnKind kind_from_name(const std::string& name) {
  const std::string extension = lowered(name.substr(name.rfind('.') + 1));
  if (is_one_of(extension, {"vel", "vt2"})) return ColumnKind::velocity;
  return is_one_of(extension, {"dis", "disp", "dt2"}) ? ColumnKind::displacement : ColumnKind::acceleration;
}

void refuse_kind(const FileContent& file, ColumnKind kind) {
  if (kind == ColumnKind::spectrum) refuse_quantity(file, "a spectrum");
  if (kind == ColumnKind::velocity) refuse_quantity(file, "velocity");
  if (kind == ColumnKind::displacement) refuse_quantity(file, "displacement");
}

/// The columns that hold acceleration.
std::vector<std::size_t> sample_columns(const FileContent& file, const NumericTable& table,
                                        const TableHeader& header) {
  const ColumnKind usual =
      header.whole.kind != ColumnKind::unknown ? header.whole.kind : kind_from_name(file.name);
  std::vector<std::size_t> columns;
  ColumnKind other = ColumnKind::unknown;
  for (std::size_t c = 0; c < table.columns; ++c) {
    const ColumnKind own = header.titles[c].kind;
    if (own == ColumnKind::time || own == ColumnKind::counter) continue;
    if (own == ColumnKind::unknown && c > 1 && rises(table, c) && same_columns(table, 0, c)) continue;
    const ColumnKind kind = own == ColumnKind::unknown ? usual : own;
    if (kind == ColumnKind::spectrum) refuse_kind(file, kind);
    if (kind == ColumnKind::acceleration) columns.push_back(c);
    if (other == ColumnKind::unknown) other = kind;
  }
  if (columns.empty()) {
    refuse_kind(file, other);
    refuse_quantity(file, "only times");
  }
  return columns;
}

std::vector<Channel> read(const FileContent& file) {
  const std::optional<StrippedTable> stripped = without_text_columns(file);
  NumericTable table =
      read_numeric_table(stripped ? FileContent{file.name, stripped->text, file.options} : file);
  if (stripped) table.notes.push_back(stripped->note);
  TableHeader header = interpret_header(table);
  if (!header.titles.empty() && header.titles.front().kind == ColumnKind::spectrum)
    refuse_quantity(file, "a spectrum");
  arrange(file, table, header);
  const std::vector<std::size_t> columns = sample_columns(file, table, header);
  std::vector<double> times = times_of(file, table, header);
  std::vector<Channel> channels;
  for (const std::size_t c : columns) {
    const ColumnTitle& title = header.titles[c];
    const bool inherits = !title.unclear_unit && !(header.whole.unclear_unit && columns.size() > 1);
    const std::optional<Unit> unit = title.unit ? title.unit : inherits ? header.whole.unit : std::nullopt;
    Channel& channel = channels.emplace_back();
    channel.direction =
        title.direction.empty() && columns.size() == 1 ? header.whole.direction : title.direction;
    channel.values = column_of(table.values, c, table.columns);
    channel.times = c == columns.back() ? std::exchange(times, {}) : times;
    channel.dt = header.dt;
    channel.to_si = acceleration_scale(file, unit);
    channel.counts = unit && unit->dimension == Dimension::counts;
    channel.notes = table.notes;
    if (columns.size() > 1 && channel.direction.empty())
      channel.notes.emplace_back(
          "its columns name no directions, so all are taken as horizontal acceleration; "
          "set channels to choose among them");
  }
  return channels;
}

}  // namespace plain_table
}  // namespace

const Format table_format{"text", false, plain_table::recognises, plain_table::read};

}  // namespace eccentra
