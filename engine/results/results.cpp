#include "engine/results/results.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace eccentra {

bool has_variable(const ResultsHeader& header, std::string_view variable) {
  return std::ranges::count(header.variables, variable, &Quantity::name) > 0;
}

std::string missing_variable(const ResultsHeader& header, std::string_view variable) {
  std::string kept;
  for (const Quantity& quantity : header.variables) kept += (kept.empty() ? "" : ", ") + quantity.name;
  return fmt::format(
      "{} is needed, but the results hold only {}. Add it under [output] in the campaign and run that again",
      variable, kept);
}

}  // namespace eccentra
