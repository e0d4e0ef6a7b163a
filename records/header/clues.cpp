#include "records/header/clues.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "records/header/sampling_statements.hpp"
#include "records/header/vocabulary.hpp"
#include "records/text/lines.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"

namespace eccentra {
namespace {
namespace clues {

using Test = std::function<bool(std::string_view)>;

constexpr std::size_t most_lines = 200;
constexpr std::size_t longest_line = 400;
constexpr std::size_t most_quoted = 4;

/// The first few lines that pass a test, in quotes.
std::string quoted(const std::vector<std::string>& lines, const Test& test) {
  std::string text;
  std::size_t count = 0;
  for (const std::string& line : lines)
    if (count < most_quoted && test(line)) text += (count++ == 0 ? "" : ", ") + excerpt(line, 120);
  return text;
}

/// Quotes the lines that pass the first test which any line passes.
std::string offer(const std::vector<std::string>& lines, std::initializer_list<Test> tests) {
  for (const Test& test : tests)
    if (const std::string text = quoted(lines, test); !text.empty()) return ". Its header has " + text;
  return "";
}

bool suggests_step(std::string_view line) {
  const Tokens tokens = read_tokens(line);
  return !read_sampling({&line, 1}).possible_steps.empty() || mentions(tokens, Term::step) ||
         mentions(tokens, Term::rate) || mentions(tokens, Term::sampling) || mentions(tokens, Term::duration);
}

/// Every unit of acceleration in a line, also one that follows a number.
std::vector<double> sizes_in(std::string_view line) {
  std::vector<Unit> units = units_named_in(line);
  for (const Token& token : read_tokens(line))
    if (const auto unit = token.is_number() ? leading_unit({token.text.end(), line.end()}) : std::nullopt)
      units.push_back(*unit);
  std::vector<double> sizes;
  for (const Unit& unit : units)
    if (unit.dimension == Dimension::acceleration) sizes.push_back(unit.to_si);
  return sizes;
}

bool near(double one, double other) { return std::abs(one - other) <= 0.03 * std::abs(other); }

}  // namespace clues
}  // namespace

HeaderClues::HeaderClues(std::string_view text) {
  constexpr std::size_t rows_of_samples = 20;
  std::size_t rows = 0;
  for (Lines lines("", text); !lines.done() && lines_.size() < clues::most_lines && rows < rows_of_samples;) {
    const std::string_view line = lines.next().substr(0, clues::longest_line);
    const bool numeric = line.find_first_not_of("0123456789+-.,;|eEdD \t\"") == std::string_view::npos;
    rows = numeric ? rows + 1 : 0;
    lines_.push_back(fmt::to_string(fmt::join(split_words(line), " ")));
  }
  lines_.resize(lines_.size() - rows);
  std::erase(lines_, "");
}

std::string HeaderClues::about_step() const {
  return clues::offer(lines_, {clues::suggests_step,
                               [](std::string_view line) { return std::ranges::any_of(line, is_digit); }});
}

std::string HeaderClues::about_units() const {
  return clues::offer(
      lines_, {[](std::string_view line) {
                 return !clues::sizes_in(line).empty() || mentions(read_tokens(line), Term::units);
               },
               [](std::string_view line) { return mentions(read_tokens(line), Term::acceleration); },
               [](std::string_view line) { return std::any_of(line.begin(), line.end(), is_letter); }});
}

std::optional<std::string> HeaderClues::against_step(double dt) const {
  const std::vector<std::string_view> lines(lines_.begin(), lines_.end());
  const std::vector<double> steps = read_sampling(lines).possible_steps;
  if (steps.empty() || std::ranges::any_of(steps, [dt](double step) { return clues::near(step, dt); }))
    return std::nullopt;
  return clues::quoted(lines_, clues::suggests_step);
}

std::optional<std::string> HeaderClues::against_units(double to_si, double peak) const {
  for (const std::string& line : lines_)
    for (const double size : clues::sizes_in(line)) {
      if (clues::near(size, to_si)) return std::nullopt;
      for (const Token& token : read_tokens(line))
        if (clues::near(token.value * size, peak) || clues::near(token.value * size, to_si))
          return std::nullopt;
    }
  const std::string text =
      clues::quoted(lines_, [](std::string_view line) { return !clues::sizes_in(line).empty(); });
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::string> HeaderClues::factor() const {
  for (const std::string& line : lines_) {
    const Tokens tokens = read_tokens(line);
    const auto label = std::ranges::find_if(tokens, [](const Token& t) { return t.means(Term::factor); });
    const auto number = std::ranges::find_if(label, tokens.end(), &Token::is_number);
    if (number != tokens.end() && number->value != 1) return excerpt(line, 120);
  }
  return std::nullopt;
}

}  // namespace eccentra
