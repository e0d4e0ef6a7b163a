#include "records/units.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>

#include "records/record.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

struct Spelling {
  std::string_view text;
  double to_si;
};

// In each table, a spelling comes before any that is its beginning.
constexpr auto named_accelerations = std::to_array<Spelling>({{"gals", 0.01},
                                                              {"gales", 0.01},
                                                              {"gal", 0.01},
                                                              {"mgal", 1e-5},
                                                              {"g/10", gravity / 10},
                                                              {"g's", gravity},
                                                              {"g-units", gravity},
                                                              {"g", gravity},
                                                              {"%g", gravity / 100},
                                                              {"% g", gravity / 100},
                                                              {"% of g", gravity / 100},
                                                              {"percent g", gravity / 100},
                                                              {"percent of g", gravity / 100},
                                                              {"mg", gravity / 1e3},
                                                              {"milli-g", gravity / 1e3},
                                                              {"milli g", gravity / 1e3},
                                                              {"millig", gravity / 1e3},
                                                              {"micro-g", gravity / 1e6},
                                                              {"micro g", gravity / 1e6},
                                                              {"ug", gravity / 1e6},
                                                              {"\u00B5g", gravity / 1e6},
                                                              {"\u03BCg", gravity / 1e6}});
constexpr auto length_units = std::to_array<Spelling>({{"centimeter", 0.01},
                                                       {"centimetre", 0.01},
                                                       {"millimeter", 1e-3},
                                                       {"millimetre", 1e-3},
                                                       {"centimetro", 0.01},
                                                       {"cent\u00EDmetro", 0.01},
                                                       {"metro", 1},
                                                       {"meter", 1},
                                                       {"metre", 1},
                                                       {"inches", 0.0254},
                                                       {"inch", 0.0254},
                                                       {"feet", 0.3048},
                                                       {"nm", 1e-9},
                                                       {"um", 1e-6},
                                                       {"\u00B5m", 1e-6},
                                                       {"\u03BCm", 1e-6},
                                                       {"mm", 1e-3},
                                                       {"cm", 0.01},
                                                       {"m", 1},
                                                       {"in", 0.0254},
                                                       {"ft", 0.3048}});

/// Removes the first of `choices` with which `text` starts.
bool take(std::string_view& text, std::initializer_list<std::string_view> choices) {
  for (const std::string_view choice : choices) {
    if (!text.starts_with(choice)) continue;
    text.remove_prefix(choice.size());
    return true;
  }
  return false;
}

/// Whether a unit may end before `rest`. An unreadable character may be a squared sign, so it may not.
bool ends_unit(std::string_view rest) {
  if (rest.empty()) return true;
  const std::string_view next = trimmed(rest);
  if (next.size() > 1 && (next[0] == '*' || next[0] == '/' || next[0] == 'x')) {
    const std::string_view factor = trimmed(next.substr(1));
    if (!factor.empty() && is_digit(factor[0])) return false;
  }
  return contains(" \t)]}>,;:.\"'_|=", rest.substr(0, 1));
}

bool take_per_second(std::string_view& text) {
  std::string_view rest = text;
  take(rest,
       {" / ", "/ ", " /", "/", " per ", " por ", "_per_", "p", "_", " ", ".", "*", "\u00B7", "\u22C5"});
  take(rest, {"("});
  if (!take(rest, {"seconds", "second", "secs", "sec", "segundos", "segundo", "seg", "sn", "s"}))
    return false;
  text = rest;
  return true;
}

bool take_square(std::string_view& text) {
  return take(text, {"2", "^2", "**2", "\u00B2", "^{2}", "^(2)", " ^2", " ^ 2", "-2", "^-2", "**-2", "^{-2}",
                     "^(-2)", "\u207B\u00B2", "-\u00B2", " squared", " al cuadrado", " cuadrado",
                     "\u00C2\u00B2"}) ||
         take_per_second(text);
}

/// Removes a length, a length per second or a length per second squared from the start of `text`.
std::optional<Unit> take_compound(std::string_view& text, const Spelling& length) {
  std::string_view rest = text.substr(length.text.size());
  if (length.text.size() > 4) take(rest, {"s"});
  Dimension dimension = Dimension::displacement;
  if (std::string_view timed = rest; take_per_second(timed)) {
    const bool divided = contains(rest.substr(0, rest.size() - timed.size()), "/") || rest.starts_with("_") ||
                         rest.starts_with(" per") || rest.starts_with(" por");
    if (take_square(timed)) {
      dimension = Dimension::acceleration;
      rest = timed;
    } else if (divided) {
      dimension = Dimension::velocity;
      rest = timed;
    }
  }
  if (!ends_unit(rest)) return std::nullopt;
  text = rest;
  return Unit{dimension, length.to_si};
}

/// Removes a unit from the start of lower-case `text`.
std::optional<Unit> take_unit(std::string_view& text) {
  for (const Spelling& named : named_accelerations) {
    if (!text.starts_with(named.text) || !ends_unit(text.substr(named.text.size()))) continue;
    text.remove_prefix(named.text.size());
    return Unit{Dimension::acceleration, named.to_si};
  }
  for (const Spelling& length : length_units)
    if (text.starts_with(length.text))
      if (const auto unit = take_compound(text, length)) return unit;
  if (take(text, {"counts", "cuentas"})) return Unit{Dimension::counts, 1};
  return std::nullopt;
}

/// Whether the text before a unit ends in a value or a factor ("0.3 ", "10^-3*"), not in a name ("acc1_").
bool ends_in_number(std::string_view before) {
  while (!before.empty() && contains(" *x", before.substr(before.size() - 1))) before.remove_suffix(1);
  if (before.empty() ||
      !(is_digit(before.back()) || before.ends_with("\u00B3") || before.ends_with("\u00B2")))
    return false;
  const std::size_t other = before.find_last_not_of("0123456789");
  return other == std::string_view::npos || !is_letter(before[other]) || before[other] == 'e' ||
         before[other] == 'x';
}

}  // namespace

std::string name_of(Dimension dimension) {
  constexpr std::array names{"acceleration", "velocity", "displacement", "counts"};
  return names.at(static_cast<std::size_t>(dimension));
}

std::optional<Unit> parse_unit(std::string_view text) {
  const std::string lower = lowered(trimmed(text));
  std::string_view rest = lower;
  const auto unit = take_unit(rest);
  return rest.empty() || (rest == ")" && contains(lower, "(")) ? unit : std::nullopt;
}

std::optional<Unit> leading_unit(std::string_view text) {
  const std::string lower = lowered(trimmed(text));
  std::string_view rest = lower;
  return take_unit(rest);
}

std::vector<Unit> units_named_in(std::string_view text) {
  const std::string lower = lowered(text);
  std::vector<Unit> units;
  for (std::size_t at = 0; at < lower.size(); ++at) {
    if (at > 0 && !contains(" \t([{<,;:=_\"#/|*", lower.substr(at - 1, 1))) continue;
    std::string_view rest = std::string_view(lower).substr(at);
    const auto unit = take_unit(rest);
    if (!unit) continue;
    const bool preposition = lower.compare(at, 2, "in") == 0 && unit->dimension == Dimension::displacement &&
                             !rest.starts_with(')') && !rest.starts_with(']');
    if (preposition) continue;
    if (!ends_in_number(std::string_view(lower).substr(0, at)) &&
        std::find(units.begin(), units.end(), *unit) == units.end())
      units.push_back(*unit);
    at = lower.size() - rest.size();
  }
  return units;
}

}  // namespace eccentra
