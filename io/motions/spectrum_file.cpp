#include "io/motions/spectrum_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <iterator>
#include <numbers>

#include "io/motions/spectrum_columns.hpp"
#include "records/files/table_texts.hpp"
#include "records/header/vocabulary.hpp"
#include "records/tables/titled_table.hpp"
#include "records/text/encoding.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"

namespace eccentra {
namespace {
namespace spectrum_file {

using Kind = SpectrumColumn::Kind;
using Positions = std::vector<std::size_t>;

/// A table, and the columns that may hold a spectrum.
struct Candidate {
  const NumberTable* table;
  std::vector<SpectrumColumn> columns;
  Positions numeric;

  explicit Candidate(const NumberTable& own) : table(&own) {
    for (const std::string& title : own.titles()) {
      if (own.is_numeric(columns.size())) numeric.push_back(columns.size());
      columns.push_back(spectrum_column(title));
    }
  }

  Positions of(Kind kind) const {
    Positions found = numeric;
    std::erase_if(found, [&](std::size_t c) { return columns[c].kind != kind; });
    return found;
  }

  bool names_abscissa() const { return !of(Kind::period).empty() || !of(Kind::frequency).empty(); }

  Positions titled(Positions among, const std::string& part) const {
    std::erase_if(among, [&](std::size_t c) { return !contains(folded(table->titles()[c]), folded(part)); });
    return among;
  }

  /// Those that the user's words pick, or else the likeliest.
  Positions ordinates(const std::optional<std::string>& wanted) const {
    if (wanted) {
      Positions found = titled(numeric, *wanted);
      for (const std::size_t c : found)
        if (folded(table->titles()[c]) == folded(*wanted)) return {c};
      for (const std::size_t c : numeric)
        if (std::to_string(c + 1) == *wanted) return {c};
      return to_number(*wanted).value_or(HUGE_VAL) <= static_cast<double>(columns.size()) ? Positions()
                                                                                          : found;
    }
    Positions found = of(Kind::acceleration);
    if (found.empty()) found = of(Kind::displacement);
    if (found.empty()) found = of(Kind::unknown);
    if (!names_abscissa() && !numeric.empty()) std::erase(found, numeric.front());
    if (Positions target = titled(numeric, "target"); target.size() == 1) return target;
    const Positions pseudo = titled(found, "pseudo");
    return found.size() == 2 && pseudo.size() == 1 && titled(found, "absolute").size() == 1 ? pseudo : found;
  }

  /// Of those so titled, the nearest to the left of the accelerations; a period before a frequency.
  std::size_t abscissa(std::size_t ordinate) const {
    for (const Kind kind : {Kind::period, Kind::frequency})
      if (const Positions found = of(kind); !found.empty())
        return found.front() > ordinate ? found.front()
                                        : *std::prev(std::ranges::lower_bound(found, ordinate));
    const auto titled = std::ranges::find_if(columns, [](const SpectrumColumn& one) {
      return one.kind == Kind::period || one.kind == Kind::frequency;
    });
    return titled == columns.end() ? numeric.front() : static_cast<std::size_t>(titled - columns.begin());
  }

  std::string place() const { return table->source().place(table->rows().front()); }
};

Candidate choose_table(const std::string& name, const std::vector<NumberTable>& tables,
                       const SpectrumReading& reading) {
  std::vector<Candidate> found(tables.begin(), tables.end());
  const auto prefer = [&](const auto& better) {
    if (std::ranges::any_of(found, better)) std::erase_if(found, std::not_fn(better));
  };
  std::erase_if(found, [](const Candidate& one) { return one.numeric.size() < 2; });
  if (found.empty())
    throw InputError(name, "it holds no table of periods and accelerations; give a row for each period");
  prefer([](const Candidate& one) { return one.names_abscissa(); });
  prefer([](const Candidate& one) { return one.table->rows().size() > 1; });
  prefer([&](const Candidate& one) {
    return reading.column ? !one.ordinates(reading.column).empty()
                          : !one.titled(one.numeric, "target").empty();
  });
  const NumberTable* chosen = found.front().table;
  for (const NumberTable* other :
       {found.size() > 1 ? found[1].table : nullptr, chosen != &tables.back() ? chosen + 1 : nullptr}) {
    if (other == nullptr) continue;
    const bool goes_on = !Candidate(*other).names_abscissa() &&
                         other->source().lines().file() == chosen->source().lines().file() &&
                         Candidate(*other).numeric == found.front().numeric;
    if (goes_on)
      other->source().fail(
          other->prose().empty() ? Row{.line = other->rows().front().line - 1} : other->prose().front(),
          "text stands among the rows of numbers; keep one table to the file");
    if (found.size() > 1)
      throw InputError(
          found[1].place(),
          "a second spectrum starts here; keep one, or choose it by its title with " + reading.column_option);
  }
  return found.front();
}

std::size_t choose_ordinate(const Candidate& candidate, const SpectrumReading& reading) {
  constexpr std::size_t most_listed = 12;
  const Positions found = candidate.ordinates(reading.column);
  if (found.size() == 1) {
    const Kind kind = candidate.columns[found.front()].kind;
    if (kind == Kind::acceleration || kind == Kind::displacement ||
        (kind == Kind::unknown && found.front() != candidate.abscissa(found.front())))
      return found.front();
  }
  std::vector<std::string> choices;
  for (const std::size_t c : found.size() > 1 ? found : candidate.numeric)
    if (choices.size() < most_listed)
      choices.push_back(std::to_string(c + 1) +
                        (candidate.table->titled() ? " " + excerpt(candidate.table->titles()[c]) : ""));
  throw InputError(candidate.place(),
                   fmt::format("{} the spectral acceleration; title it as 'Sa (g)', or give its title or "
                               "number with {}. The columns are {}",
                               found.size() > 1 ? "several columns could be" : "no column is found to be",
                               reading.column_option, fmt::join(choices, ", ")));
}

/// The one unit of acceleration that the lines above a table name, other than for a value of their own.
std::optional<double> unit_above(const NumberTable& table) {
  std::optional<double> found;
  for (const Row& row : table.prose()) {
    const auto words = split_words(row.text, " \t,;:=|");
    if (mentions(read_tokens(row.text.substr(0, 1000)), Term::measure) ||
        (!words.empty() && to_number(words.back())))
      continue;
    const SpectrumColumn line = spectrum_column(std::string(row.text));
    if (line.kind != Kind::acceleration || !line.unit) continue;
    if (found && found != line.unit) return std::nullopt;
    found = line.unit;
  }
  return found;
}

double ordinate_unit(const std::string& name, const Candidate& candidate, std::size_t column,
                     const SpectrumReading& reading) {
  const auto& [kind, own] = candidate.columns[column];
  const std::optional<double> stated = own ? own : unit_above(*candidate.table);
  if (stated && reading.units &&
      (kind == Kind::displacement || std::abs(*stated / *reading.units - 1) > 1e-9))
    throw InputError(
        name, fmt::format("its titles state other units than {} does; keep one", reading.units_option));
  if (!stated && !reading.units)
    throw InputError(
        name, fmt::format(
                  "its units are not stated; title its columns, as 'period (s),Sa (g)', or give them with {}",
                  reading.units_option));
  return stated.value_or(reading.units.value_or(0));
}

/// Whether a row is of the damping that is wanted, given as a ratio or in percent.
bool is_wanted(const Candidate& candidate, const Row& row, double damping) {
  const Positions columns = candidate.of(Kind::damping);
  if (columns.empty()) return true;
  const std::optional<double> own = candidate.table->number(row, columns.front());
  if (!own) candidate.table->source().fail(row, excerpt(row.text) + " has no damping; correct it");
  return std::abs(*own - damping) < 1e-6 || std::abs(*own - 100 * damping) < 1e-4;
}

/// Without titles, what the line above the table says of the first column.
SpectrumColumn abscissa_of(const Candidate& candidate, std::size_t column) {
  if (candidate.names_abscissa()) return candidate.columns[column];
  const std::vector<Row>& prose = candidate.table->prose();
  const std::string above = prose.empty() ? "" : folded(prose.back().text);
  const bool hertz = (contains(above, "freq") || contains(above, "hz")) && !contains(above, "period") &&
                     above.find_first_of(":=") == std::string::npos;
  return {hertz ? Kind::frequency : Kind::unknown, 1};
}

SpectrumPoints read_points(const std::string& name, const Candidate& candidate,
                           const SpectrumReading& reading) {
  const NumberTable& table = *candidate.table;
  const std::size_t y = choose_ordinate(candidate, reading);
  const std::size_t x = candidate.abscissa(y);
  const double unit = ordinate_unit(name, candidate, y, reading);
  const SpectrumColumn abscissa = abscissa_of(candidate, x);
  const bool displacement = candidate.columns[y].kind == Kind::displacement;
  // A table beside a longer one, or a column that ends early, has empty cells from there on.
  const auto end = std::find_if(table.rows().rbegin(), table.rows().rend(), [&](const Row& row) {
                     return !row.at(y).empty() || (!row.at(x).empty() && candidate.numeric.size() == 2);
                   }).base();
  SpectrumPoints points;
  for (const Row& row : std::span(table.rows().begin(), end)) {
    const bool ground = lowered(row.at(x)) == "pga";
    const std::optional<double> given = ground ? 0 : table.number(row, x);
    const std::optional<double> value = table.number(row, y);
    if (!given || !value)
      table.source().fail(row, fmt::format("{} is not a period and an acceleration; correct {}",
                                           excerpt(row.text), table.source().cell_name(row, given ? y : x)));
    if (const std::size_t beyond = candidate.numeric.back() + 1;
        cell_number(row.at(beyond)) && (beyond >= table.titles().size() || table.titles()[beyond].empty()))
      table.source().fail(
          row, excerpt(row.text) +
                   " has more numbers than the other rows; write them without marks for thousands");
    if (!is_wanted(candidate, row, reading.damping)) continue;
    const double scaled = *given * abscissa.unit.value_or(1);
    const double period = abscissa.kind == Kind::frequency && !ground ? 1 / scaled : scaled;
    if (!(period >= 0) || std::isinf(period) || (displacement && period == 0))
      table.source().fail(row, excerpt(row.text) + " gives no acceleration at a period; remove it");
    const double acceleration =
        *value * unit * (displacement ? std::pow(2 * std::numbers::pi / period, 2) : 1);
    if (!points.periods.empty() && points.periods.back() == period &&
        points.accelerations.back() == acceleration)
      continue;
    const std::vector<double>& before = points.periods;
    if (!before.empty() && (period == before.back() ||
                            (before.size() > 1 && (period > before.back()) != (before[1] > before[0]))))
      table.source().fail(row, fmt::format("the period {:g} s is out of order; periods must rise or fall "
                                           "throughout, so keep the rows of one spectrum",
                                           period));
    points.periods.push_back(period);
    points.accelerations.push_back(acceleration);
  }
  if (points.periods.empty())
    throw InputError(name, fmt::format("no row has a damping of {:g}", reading.damping));
  if (points.periods.front() > points.periods.back()) {
    std::ranges::reverse(points.periods);
    std::ranges::reverse(points.accelerations);
  }
  const double peak = std::ranges::max(points.accelerations);
  if (abscissa.kind == Kind::unknown && points.periods.back() >= 8 &&
      points.accelerations.back() > std::max(0.3 * peak, points.accelerations.front()))
    throw InputError(name, fmt::format("it is still strong at {:g}, so its first column seems to be "
                                       "frequencies; title that 'frequency (Hz)' or 'period (s)'",
                                       points.periods.back()));
  return points;
}

}  // namespace spectrum_file
}  // namespace

SpectrumPoints read_spectrum_file(const std::filesystem::path& file, const SpectrumReading& reading,
                                  const Warn& warn) {
  const std::string name = printable(file.string());
  std::deque<std::string> texts;  // and their names, to which the tables refer
  std::vector<NumberTable> tables;
  for (const ArchiveMember& sheet : table_texts(file, name, warn)) {
    const std::string& place = texts.emplace_back(name + printable(sheet.path));
    std::ranges::move(
        find_number_tables({place, texts.emplace_back(plain_punctuation(sheet.bytes))}, sheet.sheet),
        std::back_inserter(tables));
  }
  const spectrum_file::Candidate chosen = spectrum_file::choose_table(name, tables, reading);
  SpectrumPoints points = spectrum_file::read_points(name, chosen, reading);
  if (const std::vector<Row>& below = chosen.table->footer(); warn && !below.empty())
    warn(fmt::format("{}: the lines from {} on are not taken for rows of the spectrum",
                     chosen.table->source().place(below.front()), excerpt(below.front().text)));
  return points;
}

}  // namespace eccentra
