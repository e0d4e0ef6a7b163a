// Plain text and CSV: decides what the columns of a table of numbers mean.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/formats.hpp"
#include "records/formats/table/layout.hpp"
#include "records/formats/table/plausibility.hpp"
#include "records/formats/table/sample_cells.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace plain_table {

bool recognises(std::string_view head) { return head.substr(0, 256).find('\0') == std::string_view::npos; }

bool is_time(const ColumnTitle& title) { return title.kind == ColumnKind::time; }

void check_counters(const FileContent& file, const NumericTable& table, const TableHeader& header) {
  for (std::size_t c = 0; c < table.columns; ++c)
    if (header.titles[c].kind == ColumnKind::counter && table.rows() > 1 && !counts_rows(table, c))
      throw InputError(file.name,
                       fmt::format("column {} numbers the samples, but not one by one, so rows are "
                                   "missing or out of order; repair the file, or title the column 'time (s)' "
                                   "if that is what it is",
                                   c + 1));
}

/// The column of times that goes with one of samples: the nearest to its left, or else the only one.
std::optional<std::size_t> time_column(const FileContent& file, const NumericTable& table,
                                       const TableHeader& header, std::size_t column) {
  std::vector<std::size_t> times;
  for (std::size_t c = 0; c < table.columns; ++c)
    if (is_time(header.titles[c])) times.push_back(c);
  if (times.empty()) return std::nullopt;
  if (std::ranges::all_of(times, [&](std::size_t c) {
        return same_columns(table, times.front(), c) && table.length(c) == table.length(times.front());
      }))
    return times.front();
  if (times.front() > column || times.back() + 1 == table.columns ||
      std::ranges::adjacent_find(times, [](auto a, auto b) { return b == a + 1; }) != times.end())
    throw InputError(file.name,
                     "it has several time columns that differ; put each to the left of its own record");
  return *std::prev(std::ranges::upper_bound(times, column));
}

/// The times of a column of samples, in seconds; empty if there are none.
std::vector<double> times_of(const FileContent& file, const NumericTable& table, const TableHeader& header,
                             std::size_t column) {
  const std::optional<std::size_t> found = time_column(file, table, header, column);
  if (!found) return {};
  if (table.length(*found) < table.length(column))
    throw InputError(file.name, fmt::format("a record has {} samples, but only {} times; fill in the times, "
                                            "or remove what stands below the samples",
                                            table.length(column), table.length(*found)));
  std::vector<double> times = column_of(table.values, *found, table.columns);
  times.resize(table.length(column));
  const std::optional<double> seconds = header.titles[*found].seconds;
  if (seconds && *seconds != 1)
    for (double& time : times) time /= 1 / *seconds;
  if (!seconds && times.back() - times.front() >= static_cast<double>(times.size() - 1) && times.size() > 1)
    throw InputError(file.name,
                     fmt::format("its times rise by {:g} a row, too much to be seconds; give the column a "
                                 "title with its unit in brackets: s, ms or us",
                                 times[1] - times[0]));
  return times;
}

/// What a file's extension says of a table that is silent about its quantity.
ColumnKind kind_from_name(const std::string& name) {
  const std::string extension = lowered(name.substr(name.rfind('.') + 1));
  if (is_one_of(extension, {"vel", "vt2"})) return ColumnKind::velocity;
  return is_one_of(extension, {"dis", "disp", "dt2"}) ? ColumnKind::displacement : ColumnKind::acceleration;
}

/// The columns that hold acceleration, as far as the header tells.
std::vector<std::size_t> sample_columns(const FileContent& file, const NumericTable& table,
                                        const TableHeader& header) {
  const ColumnKind usual = file.options.insist                        ? ColumnKind::acceleration
                           : header.whole.kind != ColumnKind::unknown ? header.whole.kind
                                                                      : kind_from_name(file.name);
  std::vector<std::size_t> columns;
  ColumnKind other = ColumnKind::unknown;
  for (std::size_t c = 0; c < table.columns; ++c) {
    const ColumnKind own = header.titles[c].kind;
    if (own == ColumnKind::time || own == ColumnKind::counter) continue;
    if (own == ColumnKind::unknown && c > 1 && column_rises(table, c) && same_columns(table, 0, c)) continue;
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

Channel channel_of(const FileContent& file, const NumericTable& table, const TableHeader& header,
                   std::size_t column, bool alone) {
  const ColumnTitle& title = header.titles[column];
  const bool inherits = !title.unclear_unit && (alone || !header.whole.unclear_unit) &&
                        header.whole.kind == ColumnKind::acceleration;
  const std::optional<Unit> unit = title.unit ? title.unit : inherits ? header.whole.unit : std::nullopt;
  std::vector<double> values = column_of(table.values, column, table.columns);
  values.resize(table.length(column));
  return {.direction = title.direction,
          .values = std::move(values),
          .dt = header.dt,
          .to_si = acceleration_scale(file, unit),
          .counts = unit && unit->dimension == Dimension::counts,
          .notes = table.notes};
}

/// What a table says for itself, against a doubt about one of its columns.
struct Credentials {
  bool titled_time = false;
  bool titled_acceleration = false;
  bool sole_beside_times = false;
};

/// Found in a folder, a series must look like an earthquake. Named outright, it may be a test signal.
bool survives(const Doubt& doubt, const Credentials& says, bool named) {
  switch (doubt.shape) {
    case Doubt::Shape::pulse:
      return named || (says.titled_time && says.titled_acceleration);
    case Doubt::Shape::other:
      return named;
    case Doubt::Shape::ramp:
      return named && (says.titled_acceleration || says.sole_beside_times);
    case Doubt::Shape::spectrum:
      return named && says.titled_time;
  }
  return false;
}

/// Marks the channels that cannot be ground motion.
/// @throws NotAnAccelerogram if that is all of them.
void screen(const FileContent& file, const NumericTable& table, const TableHeader& header,
            const std::vector<std::size_t>& columns, bool titled_time, std::vector<Channel>& channels) {
  const auto time = std::find_if(header.titles.begin(), header.titles.end(), is_time);
  const std::vector<double> abscissae =
      time == header.titles.end()
          ? std::vector<double>()
          : column_of(table.values, static_cast<std::size_t>(time - header.titles.begin()), table.columns);
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const auto doubt = doubt_about(channels[c].values, abscissae);
    if (!doubt) continue;
    const bool acceleration = header.titles[columns[c]].kind == ColumnKind::acceleration ||
                              (header.whole.kind == ColumnKind::acceleration && channels.size() == 1);
    if (survives(*doubt, {titled_time, acceleration, !abscissae.empty() && channels.size() == 1},
                 file.named)) {
      channels[c].notes.push_back(doubt->reason + "; it is used all the same, as a test signal");
    } else {
      channels[c].doubt = doubt->reason;
    }
  }
  if (std::none_of(channels.begin(), channels.end(), [](const Channel& one) { return one.doubt.empty(); }))
    throw NotAnAccelerogram(file.name, channels.front().doubt, how_to_insist());
}

/// Marks the columns without a title that are the velocity or displacement of another.
void mark_integrals(const TableHeader& header, const std::vector<std::size_t>& columns, double dt,
                    std::vector<Channel>& channels) {
  constexpr std::size_t most_compared = 12;
  if (channels.size() > most_compared) return;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    if (header.titles[columns[c]].kind == ColumnKind::acceleration) continue;
    for (std::size_t other = 0; other < channels.size() && channels[c].doubt.empty(); ++other)
      if (other != c && channels[other].values.size() == channels[c].values.size() &&
          times_integrated(channels[c].values, channels[other].values, dt) > 0)
        channels[c].doubt =
            "it is the integral of another column, so it seems to be velocity or displacement";
  }
}

/// Gives the channels the directions that a sentence lists, and says so if some stay without one.
void settle_directions(const TableHeader& header, std::vector<Channel>& channels) {
  const auto used = static_cast<std::size_t>(
      std::count_if(channels.begin(), channels.end(), [](const Channel& one) { return one.doubt.empty(); }));
  const bool all = header.directions.size() == channels.size();
  for (std::size_t c = 0, place = 0; c < channels.size(); ++c) {
    Channel& channel = channels[c];
    if (!all && !channel.doubt.empty()) continue;
    if (channel.direction.empty() && (all || header.directions.size() == used))
      channel.direction = header.directions[place];
    ++place;
    if (used > 1 && channel.direction.empty())
      channel.notes.emplace_back(
          "its columns name no directions, so all are taken as horizontal acceleration; "
          "set channels to choose among them");
  }
}

/// The numbers of a file's text, or of its sample cells if it has other cells too.
/// @param cells  Receives those, and must outlive the table.
NumericTable numbers_of(FileContent file, std::optional<SampleCells>& cells) {
  cells = sample_cells(file, false);
  if (!cells) {
    try {
      return read_numeric_table(file);
    } catch (const InputError&) {
      if (!(cells = sample_cells(file, true))) throw;
    }
  }
  file.bytes = cells->text;
  NumericTable table = read_numeric_table(file);
  table.notes.insert(table.notes.end(), cells->notes.begin(), cells->notes.end());
  table.lengths = cells->lengths;
  // Lines above the samples, such as a count, may have been taken for the first of them.
  const std::size_t above = table.lengths.empty() ? 0 : std::ranges::max(table.lengths) - table.rows();
  for (std::size_t& length : table.lengths) length -= std::min(length, above);
  return table;
}

std::vector<Channel> read(const FileContent& file) {
  FileContent plain = file;
  const std::optional<std::string> unwrapped = with_titles_unwrapped(file.bytes);
  if (unwrapped) plain.bytes = *unwrapped;
  std::optional<SampleCells> cells;
  NumericTable table = numbers_of(plain, cells);
  TableHeader header = interpret_header(table);
  if (!header.titles.empty() && header.titles.front().kind == ColumnKind::spectrum)
    refuse_quantity(file, "a spectrum");
  const bool titled_time = std::any_of(header.titles.begin(), header.titles.end(), is_time);
  arrange(file, table, header);
  const std::vector<std::size_t> columns = sample_columns(file, table, header);
  std::vector<Channel> channels;
  channels.reserve(columns.size());
  for (const std::size_t c : columns)
    channels.push_back(channel_of(file, table, header, c, columns.size() == 1));
  if (!file.options.insist) screen(file, table, header, columns, titled_time, channels);

  check_counters(file, table, header);
  for (std::size_t c = 0; c < channels.size(); ++c)
    channels[c].times = times_of(file, table, header, columns[c]);
  const std::vector<double>& times = channels.front().times;
  const auto dt = header.dt || !times.empty() ? header.dt : table.step_line;
  if (const auto step = times.size() > 1 ? times[1] - times[0]
                        : dt             ? dt
                                         : file.options.dt;
      step && !file.options.insist)
    mark_integrals(header, columns, *step, channels);
  settle_directions(header, channels);
  for (Channel& channel : channels) channel.dt = dt;
  return channels;
}

}  // namespace plain_table
}  // namespace

const Format table_format{"text", false, plain_table::recognises, plain_table::read};

}  // namespace eccentra
