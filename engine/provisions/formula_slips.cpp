#include "engine/provisions/formula_slips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// Whether the letter e at `at` follows a number without being its exponent, as in "1.5e + 0.1", or
/// as in "1.5e+1" where there is no other e.
bool lacks_times(const std::string& text, std::size_t at) {
  const auto digit = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  if (text[at] != 'e' || at == 0 || !digit(at - 1)) return false;
  std::size_t next = at + 1;
  if (text[next] == '+' || text[next] == '-') ++next;
  if (!digit(next)) return true;
  if (text[at + 1] == '+' && text[next] != '0' && std::count(text.begin(), text.end(), 'e') == 1) return true;
  while (digit(next)) ++next;
  return text[next] == '.';
}

/// Whether the bracket that opens at `at` follows a value, as in "e(2.6 - e)", and not a function's name.
bool bracket_follows_value(const std::string& text, std::size_t at,
                           const std::vector<std::string_view>& values) {
  const std::string_view before = trimmed(std::string_view(text).substr(0, at));
  if (before.ends_with(')')) return true;
  const auto start =
      std::find_if_not(before.rbegin(), before.rend(), [](char c) { return is_letter(c) || is_digit(c); });
  const std::string_view word(start.base(), before.end());
  return (!word.empty() && is_digit(word[0])) || std::ranges::find(values, word) != values.end();
}

/// "0 < e < 0.1" would compare the truth of the first test with 0.1.
void refuse_chained_comparisons(const std::string& text) {
  struct Clause {
    std::size_t start = 0;
    std::optional<std::size_t> operand;  ///< Where the right side of its comparison starts.
  };
  std::vector<Clause> open(1);  // one for each depth of brackets
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '(') open.push_back({at + 1});
    if (letter == ')' && open.size() > 1) open.pop_back();
    Clause& clause = open.back();
    if (contains("&|?:,", {&letter, 1})) clause = {at + 1};
    if (!contains("<>=!", {&letter, 1})) continue;
    const std::size_t end = at + (text[at + 1] == '=' ? 2 : 1);
    if (clause.operand) {
      const std::size_t last = text.find_first_of("&|?:,)<>=!", end);
      refuse_formula(text, at,
                     fmt::format("comparisons do not chain; join them with &&, as in {} && {}",
                                 trimmed(text.substr(clause.start, at - clause.start)),
                                 trimmed(text.substr(*clause.operand, last - *clause.operand))));
    }
    clause.operand = end;
    at = end - 1;
  }
}

/// The two whole numbers around a comma and the comma, if they could be one number: "1,5".
std::optional<std::string> possible_decimal(const std::string& text, std::size_t comma) {
  const auto in_number = [](char letter) { return is_digit(letter) || is_letter(letter) || letter == '.'; };
  std::size_t first = comma;
  std::size_t end = comma + 1;
  while (first > 0 && in_number(text[first - 1])) --first;
  while (in_number(text[end])) ++end;
  std::string word = text.substr(first, end - first);
  if (first == comma || end == comma + 1 || word.find_first_not_of("0123456789,") != std::string::npos)
    return std::nullopt;
  return word;
}

/// "max(1,5*e, 0,1)" would have four arguments. With a single comma, as in "min(1,2*e)", there is no doubt.
void refuse_decimal_commas(const std::string& text) {
  std::vector<std::vector<std::size_t>> commas(1);  // for each depth of brackets
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') commas.emplace_back();
    if (text[at] == ',') commas.back().push_back(at);
    if (text[at] != ')' || commas.size() == 1) continue;
    for (const std::size_t comma : commas.back())
      if (auto number = possible_decimal(text, comma); number && commas.back().size() > 1) {
        const std::size_t mark = number->find(',');
        refuse_formula(
            text, comma,
            fmt::format(
                "write a decimal with a point, as {0}.{1}, or two arguments with a space, as {0}, {1}",
                number->substr(0, mark), number->substr(mark + 1)));
      }
    commas.pop_back();
  }
}

}  // namespace

void refuse_formula(const std::string& text, std::size_t position, const std::string& cause) {
  position = std::min(position, text.size());
  throw InputError(fmt::format("the formula does not parse at column {}: {}\n  {}\n  {}^", position + 1,
                               cause, text, std::string(position, ' ')));
}

void refuse_slips(const std::string& text, const std::vector<std::string_view>& values) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '(') ++depth;
    if (letter == ')') --depth;
    if (letter < ' ' || letter > '~' || letter == '"')
      refuse_formula(text, at, "use plain letters, digits and + - * / ^ only");
    if (letter == ',' && depth == 0)
      refuse_formula(text, at, "a comma only separates a function's arguments; write decimals with a point");
    if (letter == '=' && text[at + 1] != '=' &&
        (at == 0 || std::string_view("<>=!").find(text[at - 1]) == std::string_view::npos))
      refuse_formula(text, at, "give only the right-hand side; to compare, write ==");
    if (lacks_times(text, at)) refuse_formula(text, at, "write a product with *, as in 1.5*e");
    if (letter == '(' && bracket_follows_value(text, at, values))
      refuse_formula(text, at, "write a product with *, as in e*(2.6 - 1.8*e)");
    if (letter == '*' && text[at + 1] == '*') refuse_formula(text, at, "write a power with ^, as in e^2");
  }
  if (depth > 0) refuse_formula(text, text.size(), "a closing bracket is missing");
  refuse_chained_comparisons(text);
  refuse_decimal_commas(text);
}

}  // namespace eccentra
