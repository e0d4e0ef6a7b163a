#include "records/formats/table/titles.hpp"

#include <algorithm>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace titles {

constexpr std::string_view word_breaks = " \t()[]{}<>_,;:=\"#%/.|";
constexpr std::size_t longest_header_line = 20'000;

using Words = std::vector<std::string_view>;

bool has_word(const Words& words, std::initializer_list<std::string_view> choices) {
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return is_one_of(word, choices); });
}

bool has_stem(const Words& words, std::initializer_list<std::string_view> stems) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return std::any_of(stems.begin(), stems.end(),
                       [word](std::string_view stem) { return word.starts_with(stem); });
  });
}

bool names_acceleration(const Words& words) {
  return has_stem(words, {"acc", "acel", "ac\u00E9l", "beschl", "ivme"});
}
bool names_velocity(const Words& words) { return has_word(words, {"vel"}) || has_stem(words, {"veloc"}); }
bool names_displacement(const Words& words) {
  return has_word(words, {"dis", "disp"}) || has_stem(words, {"displ"});
}

std::optional<double> seconds_in_unit(const Words& words) {
  if (has_word(words, {"ms", "msec", "millisecond", "milliseconds", "millis"})) return 1e-3;
  if (has_word(words, {"us", "\u00B5s", "\u03BCs", "usec", "microseconds"})) return 1e-6;
  if (has_word(words, {"s", "sec", "secs", "second", "seconds"})) return 1;
  return std::nullopt;
}

ColumnKind kind_of(Dimension dimension) {
  if (dimension == Dimension::velocity) return ColumnKind::velocity;
  return dimension == Dimension::displacement ? ColumnKind::displacement : ColumnKind::acceleration;
}

ColumnKind kind_of(const Words& words, const std::optional<Unit>& unit) {
  if (has_stem(words, {"period", "freq", "spectr"}) ||
      has_word(words, {"psa", "psv", "sa", "sv", "sd", "hz"}))
    return ColumnKind::spectrum;
  if (names_velocity(words)) return ColumnKind::velocity;
  if (names_displacement(words)) return ColumnKind::displacement;
  if (names_acceleration(words)) return ColumnKind::acceleration;
  if (unit) return kind_of(unit->dimension);
  if (has_stem(words, {"time", "zeit", "tiempo", "temps", "tempo", "zaman", "second"}))
    return ColumnKind::time;
  if (has_word(words, {"index", "idx", "no", "nr", "sample", "step", "row", "id", "unnamed"}))
    return ColumnKind::counter;
  return ColumnKind::unknown;
}

/// The first word that is a direction. What follows an opening bracket is a unit, unless it is long.
std::string direction_in(std::string_view title) {
  const std::size_t bracket = title.find_first_of("([/");
  for (std::string_view word : split_words(title, word_breaks)) {
    const bool bracketed = static_cast<std::size_t>(word.data() - title.data()) > bracket;
    const std::string lower = lowered(word);
    if (lower.size() == 2 && lower[0] == 'a' && contains("xyz", lower.substr(1))) word.remove_prefix(1);
    if (lower.size() == 4 && lower.starts_with("acc") && contains("xyz", lower.substr(3)))
      word.remove_prefix(3);
    const std::string after =
        lowered(trimmed(title.substr(static_cast<std::size_t>(word.end() - title.begin()))));
    if (after.starts_with("deg") && azimuth_of(word)) return std::string(word);
    if (is_digit(word[0]) || is_one_of(lower, {"s", "s2", "s-2", "t"}) || (bracketed && word.size() == 1))
      continue;
    if (orientation_of(word) != Orientation::unknown) return std::string(word);
  }
  return "";
}

ColumnTitle interpret_title(std::string_view text) {
  const std::string lower = lowered(text);
  const Words words = split_words(lower, word_breaks);
  ColumnTitle title;
  if (const auto units = units_named_in(text); units.size() == 1) title.unit = units.front();
  title.kind = kind_of(words, title.unit);
  if (title.unit && title.kind == ColumnKind::acceleration && kind_of(title.unit->dimension) != title.kind)
    title.unit.reset();  // "acceleration (cm/s)" has lost its square
  title.direction = direction_in(text);
  title.seconds = seconds_in_unit(words);
  title.unclear_unit =
      !title.unit && title.direction.empty() && lower.find_first_of("([") != std::string::npos;
  return title;
}

std::string_view without_comment_mark(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" #!/");
  line = start == std::string_view::npos ? "" : line.substr(start);
  return line.starts_with('%') && !line.starts_with("%g") ? line.substr(1) : line;
}

/// Splits at blanks, but keeps a quoted title whole and a unit with the word before it.
std::vector<std::string> split_spaced_titles(std::string_view line) {
  std::vector<std::string> titles;
  std::string spaced(line);
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  for (const std::string& word : split_cells(spaced, ' ')) {
    if (word.empty()) continue;
    const bool open = !titles.empty() && std::count(titles.back().begin(), titles.back().end(), '(') >
                                             std::count(titles.back().begin(), titles.back().end(), ')');
    const bool unit = (word[0] == '(' || word[0] == '[') && !titles.empty() &&
                      titles.back().find_first_of("([") == std::string::npos;
    if (open || unit) {
      titles.back() += " " + word;
    } else {
      titles.push_back(word);
    }
  }
  return titles;
}

/// Splits at runs of two or more blanks.
std::vector<std::string> split_wide_titles(std::string_view line) {
  std::vector<std::string> titles;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t gap = std::min(line.find("  "), line.size());
    titles.emplace_back(line.substr(0, gap));
    line = trimmed(line.substr(gap));
  }
  return titles;
}

/// The titles that a line gives to the table's columns; none if it does not have one for each.
std::vector<std::string> split_titles(std::string_view line, const NumericTable& table) {
  line = without_comment_mark(line);
  if (const char separator = table.dialect.separator; separator != ' ') {
    std::vector<std::string> cells = split_cells(line, separator);
    const std::vector<std::string> first = split_cells(table.first_row, separator);
    std::vector<std::string> over_values;
    for (std::size_t i = 0; i < std::min(cells.size(), first.size()); ++i)
      if (!first[i].empty()) over_values.push_back(cells[i]);
    const bool more = cells.size() > first.size() && !cells[first.size()].empty();
    if (over_values.size() == table.columns && !more) return over_values;
  }
  for (const char separator : {'\t', ';', ','}) {
    std::vector<std::string> cells = split_cells(line, separator);
    std::erase(cells, "");
    if (cells.size() == table.columns) return cells;
  }
  for (const auto& cells : {split_wide_titles(line), split_spaced_titles(line)})
    if (cells.size() == table.columns) return cells;
  return {};
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of(" \t-=_*#+|,;") == std::string_view::npos;
}

bool is_statement(std::string_view line) {
  return line.find_first_of(":=") != std::string_view::npos && !contains(line, "Unnamed");
}

/// The titles of the columns, from the last line of the header or from a line of names over one of units.
/// @param lines  Loses the lines that are used.
std::vector<ColumnTitle> take_titles(Words& lines, const NumericTable& table) {
  if (lines.empty() || is_statement(lines.back()) || table.columns > 1000) return {};
  std::vector<std::string> cells = split_titles(lines.back(), table);
  if (cells.empty()) return {};
  const auto is_unit = [](const std::string& cell) {
    const auto inner = split_words(cell, "()[]");
    return inner.empty() ||
           (inner.size() == 1 &&
            (parse_unit(inner[0]) || is_one_of(lowered(inner[0]), {"s", "sec", "ms", "seconds", "-"})));
  };
  if (lines.size() > 1 && std::all_of(cells.begin(), cells.end(), is_unit)) {
    const std::vector<std::string> names = split_titles(lines[lines.size() - 2], table);
    for (std::size_t i = 0; i < names.size(); ++i) cells[i] = names[i] + " (" + cells[i] + ")";
    if (!names.empty() && table.columns > 1) lines.pop_back();
  }
  std::vector<ColumnTitle> titles;
  std::transform(cells.begin(), cells.end(), std::back_inserter(titles), interpret_title);
  const bool informative = std::any_of(titles.begin(), titles.end(), [](const ColumnTitle& title) {
    return title.kind != ColumnKind::unknown || !title.direction.empty();
  });
  // Over one column, any sentence has as many cells as the table.
  if (table.columns == 1 && split_words(cells[0]).size() > 3) return {};
  if (!informative && table.dialect.separator == ' ') return {};
  lines.pop_back();
  return titles;
}

/// The number after one of `labels` in a lower-case line, and the words between and just after the two.
std::optional<std::pair<double, Words>> labelled_number(std::string_view line, char decimal,
                                                        std::initializer_list<std::string_view> labels) {
  for (const std::string_view label : labels) {
    const std::size_t at = line.find(label);
    if (at == std::string_view::npos || (at > 0 && is_letter(line[at - 1]))) continue;
    const std::string_view rest = line.substr(at + label.size());
    const std::size_t start = rest.find_first_of("0123456789");
    if (start > 24 || is_letter(rest[0])) continue;  // no number is near
    const std::size_t first = start > 0 && rest[start - 1] == '.' ? start - 1 : start;
    const bool comma = decimal == ',' || rest.substr(first).starts_with("0,0");
    std::string digits(rest.substr(
        first, rest.find_first_not_of(comma ? "0123456789.,e-+" : "0123456789.e-+", first) - first));
    const std::string_view after = rest.substr(first + digits.size());
    std::replace(digits.begin(), digits.end(), ',', '.');
    const auto value = leading_number(digits);
    Words words = split_words(rest.substr(0, first), word_breaks);
    const bool plain = std::all_of(words.begin(), words.end(), [](std::string_view word) {
      return seconds_in_unit({word}) || is_one_of(word, {"of", "is", "in", "hz", "dt", "sps"});
    });
    if (!value || !plain || trimmed(after).starts_with('/')) continue;
    if (const Words following = split_words(after, word_breaks); !following.empty())
      words.push_back(following[0]);
    return std::pair(*value, words);
  }
  return std::nullopt;
}

void read_sampling(TableHeader& header, const std::string& line, char decimal) {
  if (const auto step = labelled_number(
          line, decimal,
          {"dt", "time step", "time_step", "timestep", "time interval", "time increment", "sampling interval",
           "sample interval", "sampling_interval", "sampling period", "delta t", "delta"}))
    header.dt = has_word(step->second, {"hz"}) ? 1 / step->first
                                               : step->first * seconds_in_unit(step->second).value_or(1);
  else if (const auto rate =
               labelled_number(line, decimal,
                               {"sampling rate", "sample rate", "sampling_rate", "sample_rate", "samplerate",
                                "sampling frequency", "samples per second", "fs"}))
    header.dt = 1 / (rate->first * (has_word(rate->second, {"khz"}) ? 1000 : 1));
  if (const auto count =
          labelled_number(line, '.', {"npts", "number of points", "number of samples", "ndata"}))
    header.count = count->first;
}

/// What the sentences of a header say of the samples' quantity, unit and direction.
ColumnTitle read_description(const Words& lines) {
  ColumnTitle whole;
  std::vector<Unit> units;
  bool acceleration = false;
  for (const std::string_view line : lines) {
    const std::string lower = lowered(line);
    const Words words = split_words(lower, word_breaks);
    for (const char* label : {"component", "direction", "orientation", "channel"})
      if (const Words named = split_words(text_after(line, label), " \t:=,;\"()");
          !named.empty() && has_word(words, {label}))
        if (orientation_of(named[0]) != Orientation::unknown && !(label[1] == 'h' && is_digit(named[0][0])))
          whole.direction = named[0];
    if (has_stem(words, {"pga", "pgv", "pgd", "peak", "max", "min", "rms", "shear", "vs30", "depth", "elev",
                         "orig", "convert"}))
      continue;
    acceleration = acceleration || names_acceleration(words);
    if (names_velocity(words)) whole.kind = ColumnKind::velocity;
    if (names_displacement(words)) whole.kind = ColumnKind::displacement;
    const bool bare = words.size() <= 3 && parse_unit(trimmed(without_comment_mark(line)).substr(0, 20));
    if (!bare && !names_acceleration(words) && !has_stem(words, {"unit", "time", "value", "data"})) continue;
    for (const Unit& unit : units_named_in(line))
      if ((unit.dimension != Dimension::displacement || has_stem(words, {"unit"})) &&
          std::find(units.begin(), units.end(), unit) == units.end())
        units.push_back(unit);
  }
  const auto is_acceleration = [](const Unit& unit) {
    return kind_of(unit.dimension) == ColumnKind::acceleration;
  };
  if (acceleration || std::any_of(units.begin(), units.end(), is_acceleration)) {
    // A header that names several quantities does not say which column is which.
    const bool mixed = whole.kind != ColumnKind::unknown;
    whole.kind = ColumnKind::acceleration;
    whole.unclear_unit = mixed;
    std::erase_if(units, [&](const Unit& unit) { return !is_acceleration(unit); });
  }
  if (units.size() == 1) whole.unit = units.front();
  if (whole.unit && whole.kind == ColumnKind::unknown) whole.kind = kind_of(whole.unit->dimension);
  return whole;
}

}  // namespace titles
}  // namespace

TableHeader interpret_header(const NumericTable& table) {
  using namespace titles;
  Words lines;
  for (const std::string_view line : table.header)
    if (!is_rule(line)) lines.push_back(line.substr(0, longest_header_line));
  TableHeader header{.count = table.count_line};
  for (const std::string_view line : lines) read_sampling(header, lowered(line), table.dialect.decimal);
  header.titles = take_titles(lines, table);
  header.whole = read_description(lines);
  return header;
}

}  // namespace eccentra
