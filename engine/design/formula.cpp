#include "engine/design/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numbers>
#include <string_view>
#include <utility>

#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

constexpr std::array<std::pair<const char*, double Section::*>, 6> storey_variables{
    {{"e", &Section::eccentricity},
     {"e0", &Section::own_eccentricity},
     {"Rf", &Section::frequency_ratio},
     {"Kt", &Section::torsional_square},
     {"d", &Section::flexible_arm},
     {"a", &Section::aspect_ratio}}};

[[noreturn]] void refuse_formula(const std::string& text, std::size_t position, const std::string& cause) {
  position = std::min(position, text.size());
  throw InputError(fmt::format("the formula does not parse at column {}: {}\n  {}\n  {}^", position + 1,
                               cause, text, std::string(position, ' ')));
}

/// Whether the letter e at `at` follows a number without being its exponent, as in "1.5e + 0.1".
bool lacks_times(const std::string& text, std::size_t at) {
  const auto digit = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  if (text[at] != 'e' || at == 0 || !digit(at - 1)) return false;
  std::size_t next = at + 1;
  if (text[next] == '+' || text[next] == '-') ++next;
  if (!digit(next)) return true;
  while (digit(next)) ++next;
  return text[next] == '.';
}

/// Whether the bracket that opens at `at` follows a value, as in "e(2.6 - e)", and not a function's name.
bool bracket_follows_value(const std::string& text, std::size_t at) {
  const std::string_view before = trimmed(std::string_view(text).substr(0, at));
  if (before.ends_with(')')) return true;
  const auto start =
      std::find_if_not(before.rbegin(), before.rend(), [](char c) { return is_letter(c) || is_digit(c); });
  const std::string_view word(start.base(), before.end());
  return (!word.empty() && is_digit(word[0])) || word == "T" || word == "pi" ||
         std::any_of(storey_variables.begin(), storey_variables.end(),
                     [&](const auto& known) { return word == known.first; });
}

/// Catches what the parser would accept in a sense that the writer did not mean, or word obscurely.
void refuse_slips(const std::string& text) {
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
    if (letter == '(' && bracket_follows_value(text, at))
      refuse_formula(text, at, "write a product with *, as in e*(2.6 - 1.8*e)");
    if (letter == '*' && text[at + 1] == '*') refuse_formula(text, at, "write a power with ^, as in e^2");
  }
  if (depth > 0) refuse_formula(text, text.size(), "a closing bracket is missing");
}

/// min and max that keep a NaN, so that it cannot hide inside them.
template <int Sign>
double formula_extreme(const double* values, int count) {
  double best = values[0];
  for (int i = 1; i < count; ++i)
    if (std::isnan(values[i]) || Sign * values[i] > Sign * best) best = values[i];
  return best;
}

/// Removes a grid's round-off, so that 0.1 + 0.2 passes the test e <= 0.3.
double without_round_off(double value) { return std::round(value * 1e12) / 1e12; }

}  // namespace

struct Formula::Parsed {
  std::string text;
  Section storey;
  double period = 1;
  mu::Parser parser;
  bool uses_period = false;
  std::function<double()> code;  ///< If set, it stands in for the parser's expression.
};

Formula::Formula(const std::string& text) : parsed_(std::make_shared<Parsed>()) {
  std::string& line = parsed_->text = text;
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return std::isspace(c) != 0; }, ' ');
  refuse_slips(line);
  mu::Parser& parser = parsed_->parser;
  try {
    parser.EnableOptimizer(false);  // it truncates the operands of && and || to whole numbers
    parser.ClearConst();
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun("min", formula_extreme<-1>);
    parser.DefineFun("max", formula_extreme<1>);
    for (const auto& [name, member] : storey_variables) parser.DefineVar(name, &(parsed_->storey.*member));
    parser.DefineVar("T", &parsed_->period);
    parser.SetExpr(line);
    parser.Eval();
    parsed_->uses_period = parser.GetUsedVar().contains("T");
  } catch (const mu::ParserError& error) {
    const std::size_t position = error.GetPos() < 0 ? line.size() : static_cast<std::size_t>(error.GetPos());
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN)
      refuse_formula(line, position, "this is not known; the variables are e, Rf and T, and e0, Kt, d and a");
    refuse_formula(line, position,
                   error.GetMsg().substr(0, std::min(error.GetMsg().find(" found at position"),
                                                     error.GetMsg().find(" at position"))));
  }
}

Formula::Formula(const std::string& title, const std::vector<std::string>& variables, Function function)
    : Formula("0") {
  const mu::varmap_type& known = parsed_->parser.GetVar();
  std::vector<std::string> names;
  for (const auto& variable : known) names.push_back(variable.first);
  std::vector<const double*> places;
  for (const std::string& name : variables) {
    if (!known.contains(name))
      throw InputError(
          fmt::format("the formula takes '{}', which is no variable; {}", name, suggest(name, names)));
    places.push_back(known.at(name));
  }
  parsed_->text = title;
  parsed_->uses_period = std::find(variables.begin(), variables.end(), "T") != variables.end();
  parsed_->code = [places, call = std::move(function)] {
    std::vector<double> values(places.size());
    std::transform(places.begin(), places.end(), values.begin(), [](const double* place) { return *place; });
    return call(values);
  };
}

const std::string& Formula::text() const { return parsed_->text; }

bool Formula::uses_period() const { return parsed_->uses_period; }

double Formula::operator()(const BuildingPoint& point) const {
  const Section storey = point.storey();
  for (const auto& variable : storey_variables)
    parsed_->storey.*variable.second = without_round_off(storey.*variable.second);
  parsed_->storey.torsional_square = storey.torsional_square;  // it can be too small to round
  parsed_->period = without_round_off(point.period);
  const double value = parsed_->code ? parsed_->code() : parsed_->parser.Eval();
  if (std::isfinite(value)) return value;
  throw InputError(fmt::format(
      "the formula {} is not finite at e = {:g}, Rf = {:g}{}; mend it, or select a range without that point",
      text(), storey.eccentricity, storey.frequency_ratio,
      uses_period() ? fmt::format(", T = {:g}", point.period) : ""));
}

}  // namespace eccentra
