#include "io/motions/spectrum_columns.hpp"

#include <algorithm>
#include <numbers>

#include "records/text/strings.hpp"
#include "records/units.hpp"

namespace eccentra {
namespace {

/// The one unit in a title, which may be spelled as in "sa_m_s2".
std::optional<Unit> unit_in(std::string title) {
  for (const char* per : {"m_s", "ft_s", "in_s"})
    if (const std::size_t at = title.rfind(per);
        at != std::string::npos &&
        title.find_first_not_of("ec2^", title.find('_', at) + 2) == std::string::npos)
      title[title.find('_', at)] = '/';
  std::ranges::replace(title, '_', ' ');
  const std::vector<Unit> units = units_named_in(title);
  return units.size() == 1 ? std::optional(units.front()) : std::nullopt;
}

}  // namespace

SpectrumColumn spectrum_column(const std::string& title) {
  using Kind = SpectrumColumn::Kind;
  const std::string lower = folded(title);
  const std::vector<std::string_view> words = split_words(lower, " _-,.;:=()[]{}<>/#");
  const auto has = [&](std::initializer_list<std::string_view> choices) {
    return std::ranges::any_of(words, [&](std::string_view word) { return is_one_of(word, choices); });
  };
  const auto starts = [&](std::initializer_list<std::string_view> stems) {
    return std::ranges::any_of(words, [&](std::string_view word) {
      return std::ranges::any_of(stems, [&](std::string_view stem) { return word.starts_with(stem); });
    });
  };
  const std::string_view first = words.empty() ? "" : words.front();
  if (starts({"sigma", "std", "dispers"}) || has({"ln", "log", "log10", "cov", "beta"})) return {Kind::other};
  if (const std::optional<Unit> unit = unit_in(lower)) {
    if (unit->dimension == Dimension::acceleration) return {Kind::acceleration, unit->to_si};
    if (unit->dimension != Dimension::displacement ||
        !(starts({"disp", "despl", "spost"}) || has({"sd", "sde"})))
      return {Kind::other};
    return {Kind::displacement, unit->to_si};
  }
  if (starts({"acc", "acel", "beschl"}) || has({"sa", "psa", "spa", "se", "sae", "sam"}))
    return {Kind::acceleration};
  if (starts({"vel", "disp"}) || has({"sv", "psv"})) return {Kind::other};
  if (has({"rad", "omega", "\u03C9"})) return {Kind::frequency, 1 / (2 * std::numbers::pi)};
  if (starts({"freq", "frec", "frek"}) || has({"hz", "hertz", "cps"}) || is_one_of(first, {"f", "fn"}) ||
      lower.starts_with("1/t"))
    return {Kind::frequency, 1};
  if (starts({"period", "periyo"}) || is_one_of(first, {"t", "tn", "t1"}))
    return {Kind::period, has({"ms", "msec"}) ? 1e-3 : 1};
  if (starts({"damp", "amortig", "smorz", "dampf"}) || has({"zeta", "xi", "\u03B6", "\u03BE"}))
    return {Kind::damping};
  return {};
}

}  // namespace eccentra
