#include "engine/calibration/free_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <functional>

#include "engine/provisions/formula.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace freeing {

bool starts_name(char c) { return is_letter(c) || c == '_'; }
bool continues_name(char c) { return starts_name(c) || is_digit(c); }

/// The formula with what `replace` gives for each name. That is told whether the name touches a number.
std::string with_names(const std::string& formula,
                       const std::function<std::string(const std::string&, bool)>& replace) {
  std::string text;
  for (std::size_t at = 0; at < formula.size();) {
    std::size_t end = at + 1;
    if (starts_name(formula[at])) {
      while (end < formula.size() && continues_name(formula[end])) ++end;
      const bool touches =
          (at > 0 && (is_digit(formula[at - 1]) || formula[at - 1] == '.')) || formula[end] == '.';
      text += replace(formula.substr(at, end - at), touches);
    } else {
      double number = 0;  // the e of 1e-3 is no name
      if (is_digit(formula[at]))
        end = static_cast<std::size_t>(
            std::from_chars(&formula[at], formula.data() + formula.size(), number).ptr - formula.data());
      text += formula.substr(at, end - at);
    }
    at = end;
  }
  return text;
}

bool is_taken(const std::string& name) {
  try {
    return Formula(name).text() == name;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace freeing
}  // namespace

void validate(const FreeNames& free, const std::vector<std::string>& formulas, std::size_t most) {
  const std::string option = mention::option("free");
  if (free.empty() || free.size() > most)
    throw InputError(option, fmt::format("it has {} names, and takes from 1 to {}, each with its range",
                                         free.size(), most));
  std::vector<std::string> used;
  for (const std::string& formula : formulas)
    freeing::with_names(formula, [&](const std::string& name, bool) { return used.emplace_back(name); });
  for (const auto& [name, range] : free) {
    if (name.empty() || !freeing::starts_name(name.front()) ||
        !std::ranges::all_of(name, freeing::continues_name))
      throw InputError(option, excerpt(name) + " is no name; use letters, such as p");
    if (freeing::is_taken(name))
      throw InputError(
          option,
          name + " already has a meaning in formulas; call the coefficient something else, such as p or q");
    if (std::ranges::count(free, name, &FreeName::name) > 1)
      throw InputError(option, name + " is given twice; keep one range");
    if (std::ranges::count(used, name) == 0)
      throw InputError(option, fmt::format("{} is not in the formula ({}); write it there, or leave it out",
                                           name, fmt::join(formulas, "; ")));
    if (!(range.from < range.to && std::isfinite(range.to - range.from)))
      throw InputError(option, name + " needs a range with two ends, the smaller first");
  }
}

std::string with_values(const std::string& formula, const FreeNames& free, std::span<const double> values) {
  return freeing::with_names(formula, [&](const std::string& name, bool touches) {
    const auto found = std::ranges::find(free, name, &FreeName::name);
    if (found == free.end()) return name;
    const double value = values[static_cast<std::size_t>(found - free.begin())] + 0.0;
    return value < 0 || touches ? fmt::format("({})", value) : fmt::format("{}", value);
  });
}

std::vector<double> middles(const FreeNames& free) {
  std::vector<double> values(free.size());
  std::ranges::transform(free, values.begin(), [](const FreeName& one) { return one.at(0.5); });
  return values;
}

std::string values_text(const FreeNames& free, std::span<const double> values) {
  std::string text;
  for (std::size_t k = 0; k < free.size(); ++k)
    text += fmt::format("{}{} = {:g}", k > 0 ? ", " : "", free[k].name, values[k]);
  return text;
}

}  // namespace eccentra
