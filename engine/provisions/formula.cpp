#include "engine/provisions/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numbers>
#include <string_view>
#include <utility>

#include "engine/provisions/formula_slips.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

constexpr std::array<std::pair<const char*, double Section::*>, 8> storey_variables{
    {{"e", &Section::eccentricity},
     {"e0", &Section::own_eccentricity},
     {"eg", &Section::gravity_eccentricity},
     {"B", &Section::torsional_sensitivity},
     {"Rf", &Section::frequency_ratio},
     {"Kt", &Section::torsional_square},
     {"d", &Section::flexible_arm},
     {"a", &Section::aspect_ratio}}};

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
  std::vector<double Section::*> used;
  std::function<double()> code;  ///< If set, it stands in for the parser's expression.
};

Formula::Formula(const std::string& text) : parsed_(std::make_shared<Parsed>()) {
  std::string& line = parsed_->text = text;
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return std::isspace(c) != 0; }, ' ');
  std::vector<std::string_view> names{"T", "pi"};
  for (const auto& variable : storey_variables) names.emplace_back(variable.first);
  refuse_slips(line, names);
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
    const mu::varmap_type& used = parser.GetUsedVar();
    parsed_->uses_period = used.contains("T");
    for (const auto& [name, member] : storey_variables)
      if (used.contains(name)) parsed_->used.push_back(member);
  } catch (const mu::ParserError& error) {
    const std::size_t position = error.GetPos() < 0 ? line.size() : static_cast<std::size_t>(error.GetPos());
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN)
      refuse_formula(line, position,
                     "this is not known; the variables are e, Rf and T, and e0, eg, Kt, d, a and B");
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
  for (const auto& [name, member] : storey_variables)
    if (std::ranges::count(variables, name) > 0) parsed_->used.push_back(member);
  parsed_->uses_period = std::find(variables.begin(), variables.end(), "T") != variables.end();
  parsed_->code = [places, call = std::move(function)] {
    std::vector<double> values(places.size());
    std::transform(places.begin(), places.end(), values.begin(), [](const double* place) { return *place; });
    return call(values);
  };
}

const std::string& Formula::text() const { return parsed_->text; }

bool Formula::uses_period() const { return parsed_->uses_period; }

std::vector<double> Formula::inputs(const BuildingPoint& point) const {
  const Section storey = point.storey().completed();
  std::vector<double> values(parsed_->used.size() + 1, uses_period() ? point.period : 0);
  std::ranges::transform(parsed_->used, values.begin(),
                         [&](double Section::*member) { return storey.*member; });
  return values;
}

double Formula::operator()(const BuildingPoint& point) const {
  const Section storey = point.storey().completed();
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
