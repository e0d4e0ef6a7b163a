#include "records/header/description.hpp"

#include <algorithm>

#include "records/header/direction.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/header/vocabulary.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace description {

ColumnKind kind_of(Dimension dimension) {
  if (dimension == Dimension::velocity) return ColumnKind::velocity;
  return dimension == Dimension::displacement ? ColumnKind::displacement : ColumnKind::acceleration;
}

bool is_of_acceleration(const Unit& unit) { return kind_of(unit.dimension) == ColumnKind::acceleration; }

ColumnKind kind_of(const Tokens& title, const std::optional<Unit>& unit) {
  if (mentions(title, Term::spectrum) || mentions(title, Term::spectral_column)) return ColumnKind::spectrum;
  if (mentions(title, Term::velocity)) return ColumnKind::velocity;
  if (mentions(title, Term::displacement)) return ColumnKind::displacement;
  if (mentions(title, Term::acceleration)) return ColumnKind::acceleration;
  if (unit) return kind_of(unit->dimension);
  if (mentions(title, Term::time)) return ColumnKind::time;
  return mentions(title, Term::counter) ? ColumnKind::counter : ColumnKind::unknown;
}

/// The direction in a word such as "ax", "AccNS" or "accel_z"; else the word itself.
std::string_view without_quantity(std::string_view word) {
  const std::string lower = lowered(word);
  for (const std::string_view quantity : {"accel", "acel", "acc", "ac", "a"})
    if (lower.starts_with(quantity) &&
        is_one_of(std::string_view(lower).substr(quantity.size()),
                  {"x", "y", "z", "ns", "ew", "eo", "ud", "n", "e", "v", "h1", "h2"}) &&
        lower != "an" && lower != "ace")
      return word.substr(quantity.size());
  return word;
}

/// The first word that is a direction. What follows an opening bracket is a unit, unless it is long.
std::string direction_in(std::string_view title) {
  const std::size_t bracket = title.find_first_of("([");
  const std::size_t slash = title.find('/');
  const auto words = split_words(title, " \t()[]{}<>_,;:=\"#%/.|");
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = without_quantity(words[i]);
    const auto at = static_cast<std::size_t>(word.data() - title.data());
    const std::string lower = lowered(word);
    if (is_digit(word[0])) {
      const bool degrees =
          word.ends_with("\u00B0") || (i + 1 < words.size() && lowered(words[i + 1]).starts_with("deg"));
      const bool plain = word.size() == 3 && at < bracket && (at == 0 || title[at - 1] != '.');
      if ((degrees || plain) && azimuth_of(word)) return std::string(word);
      continue;
    }
    const bool alone =
        i == 0 && (words.size() == 1 || parse_unit(words[1]) || slash != std::string_view::npos);
    if (is_one_of(lower, {"s", "s2", "s-2", "t", "o", "r", "se"}) && !(alone && word != lower)) continue;
    if (word.size() == 1 && (at > slash || (at > bracket && word == lower))) continue;
    if (is_direction(word)) return std::string(word);
  }
  return "";
}

/// Whether a line names the quantity itself, and does not only give one value of it, as "disp: 0.01" does.
bool names(const Tokens& tokens, Term quantity) {
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (!tokens[at].means(quantity)) continue;
    const auto next = std::find_if(tokens.begin() + static_cast<std::ptrdiff_t>(at) + 1, tokens.end(),
                                   [](const Token& token) { return token.kind != Token::Kind::mark; });
    const bool valued = next != tokens.end() && next->is_number() &&
                        std::any_of(tokens.begin() + static_cast<std::ptrdiff_t>(at), next,
                                    [](const Token& token) { return token.is_mark(":="); });
    if (!valued) return true;
  }
  return false;
}

/// The unit that directly follows a label such as "units:" at the start of a clause.
std::optional<Unit> labelled_unit(std::string_view line, const Tokens& tokens) {
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (!tokens[at].means(Term::units) || (at > 0 && tokens[at - 1].is_word())) continue;
    const std::string_view rest(tokens[at].text.end(), line.end());
    const auto unit = leading_unit(rest.substr(std::min(rest.size(), rest.find_first_not_of(" \t:=(["))));
    if (unit && is_of_acceleration(*unit)) return unit;
  }
  return std::nullopt;
}

/// The units in a line that may be those of the samples.
std::vector<Unit> sample_units_in(std::string_view line, const Tokens& tokens) {
  if (mentions(tokens, Term::measure)) {
    const auto unit = labelled_unit(line, tokens);
    return unit ? std::vector{*unit} : std::vector<Unit>();
  }
  const auto parts = split_words(line, "#!$*()[],;\"");
  const bool bare = parts.size() == 1 && parse_unit(parts[0]);
  const bool labelled = mentions(tokens, Term::units);
  if (!bare && !labelled && !mentions(tokens, Term::acceleration) && !mentions(tokens, Term::time) &&
      !mentions(tokens, Term::values))
    return {};
  std::vector<Unit> units = units_named_in(line);
  std::erase_if(units,
                [&](const Unit& unit) { return unit.dimension == Dimension::displacement && !labelled; });
  return units;
}

/// The labels with which some words start. Two words such as "Norte Sur" are one.
std::vector<std::string> leading_directions(const std::vector<std::string_view>& words) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < words.size() && is_direction(words[i]); ++i) {
    labels.emplace_back(words[i]);
    if (i + 1 < words.size() && words[i].size() > 3 &&
        is_direction(labels.back() + std::string(words[i + 1])))
      labels.back() += "-" + std::string(words[++i]);
  }
  return labels;
}

/// The label with which some words end, as in "North South"; none or one.
std::vector<std::string> trailing_direction(const std::vector<std::string_view>& words) {
  if (words.empty() || is_digit(words.back()[0]) || !is_direction(words.back())) return {};
  if (words.size() == 1 || !is_direction(words[words.size() - 2])) return {std::string(words.back())};
  return {std::string(words[words.size() - 2]) + "-" + std::string(words.back())};
}

/// The label that ends PEER's line "Kobe, 1/16/1995, Takatori, 090", which its line of units follows.
std::vector<std::string> peer_direction(std::string_view line, std::string_view next) {
  const auto cells = split_words(line.substr(0, line.find('(')), ",");
  if (cells.size() < 3 || !is_direction(cells.back()) || !contains(lowered(next), "in units of")) return {};
  return {std::string(trimmed(cells.back()))};
}

}  // namespace description
}  // namespace

ColumnTitle interpret_title(std::string_view text) {
  using namespace description;
  const Tokens tokens = read_tokens(text);
  ColumnTitle title;
  if (const auto units = units_named_in(text); units.size() == 1) title.unit = units.front();
  title.kind = kind_of(tokens, title.unit);
  if (title.unit && title.kind == ColumnKind::acceleration && !is_of_acceleration(*title.unit))
    title.unit.reset();  // "acceleration (cm/s)" has lost its square
  title.direction = direction_in(text);
  for (const Token& token : tokens)
    if (const auto seconds = seconds_in(token)) title.seconds = std::min(*seconds, title.seconds.value_or(1));
  title.unclear_unit =
      !title.unit && title.direction.empty() && text.find_first_of("([") != std::string_view::npos;
  return title;
}

ColumnTitle read_description(std::span<const std::string_view> lines) {
  using namespace description;
  ColumnTitle whole;
  std::vector<Unit> units;
  bool acceleration = false;
  for (const std::string_view line : lines) {
    const Tokens tokens = read_tokens(line);
    for (const Unit& unit : sample_units_in(line, tokens))
      if (std::find(units.begin(), units.end(), unit) == units.end()) units.push_back(unit);
    if (mentions(tokens, Term::measure)) continue;
    acceleration = acceleration || mentions(tokens, Term::acceleration);
    if (names(tokens, Term::velocity)) whole.kind = ColumnKind::velocity;
    if (names(tokens, Term::displacement)) whole.kind = ColumnKind::displacement;
  }
  if (acceleration || std::any_of(units.begin(), units.end(), is_of_acceleration)) {
    // A header that names several quantities does not say which column is which.
    whole.unclear_unit = whole.kind != ColumnKind::unknown;
    whole.kind = ColumnKind::acceleration;
    std::erase_if(units, [](const Unit& unit) { return !is_of_acceleration(unit); });
  }
  if (units.size() == 1) whole.unit = units.front();
  if (whole.unit && whole.kind == ColumnKind::unknown) whole.kind = kind_of(whole.unit->dimension);
  return whole;
}

std::vector<std::string> read_directions(std::span<const std::string_view> lines) {
  using namespace description;
  constexpr std::string_view breaks = " \t:=,;\"()/#";
  std::vector<std::string> found;
  for (std::size_t i = 1; i < lines.size() && found.empty(); ++i)
    found = peer_direction(lines[i - 1], lines[i]);
  for (const std::string_view line : lines) {
    for (const auto& token : read_tokens(line)) {
      if (!token.means(Term::direction)) continue;
      const std::string_view label = token.text;
      std::string_view after(label.end(), line.end());
      if (const std::size_t colon = after.find(':'); colon < 5) after.remove_prefix(colon);  // "Channel 1: N"
      std::vector<std::string> labels = leading_directions(split_words(after, breaks));
      // "Channel 2" and "components: 3" give no bearing.
      const bool channel = lowered(label).starts_with("ch") || lowered(label).starts_with("ca");
      if (labels.size() == 1 && is_digit(labels[0][0]) && (label.back() | 0x20) == 's') labels.clear();
      if (!labels.empty() && is_digit(labels[0][0]) && channel && !contains(lowered(after), "deg"))
        labels.clear();
      if (labels.empty()) labels = trailing_direction(split_words({line.begin(), label.begin()}, breaks));
      if (!labels.empty()) found = labels;
    }
  }
  return found;
}

ColumnKind quantity_named_in(std::string_view title) {
  const Tokens tokens = read_tokens(title);
  if (mentions(tokens, Term::spectrum)) return ColumnKind::spectrum;
  if (mentions(tokens, Term::acceleration)) return ColumnKind::acceleration;
  if (description::names(tokens, Term::velocity)) return ColumnKind::velocity;
  return description::names(tokens, Term::displacement) ? ColumnKind::displacement : ColumnKind::unknown;
}

}  // namespace eccentra
