#include "engine/results/results.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace eccentra {

bool has_variable(const ResultsHeader& header, std::string_view variable) {
  return std::any_of(header.variables.begin(), header.variables.end(),
                     [&](const Quantity& kept) { return kept.name == variable; });
}

std::string missing_variable(const ResultsHeader& header, std::string_view variable) {
  std::string kept;
  for (const Quantity& quantity : header.variables) kept += (kept.empty() ? "" : ", ") + quantity.name;
  return fmt::format(
      "{} is needed, but the results hold only {}. Add it under [output] in the campaign and run that again",
      variable, kept);
}

}  // namespace eccentra
