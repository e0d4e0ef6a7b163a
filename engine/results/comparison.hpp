#pragma once

#include <cstddef>
#include <string>

#include "engine/results/results.hpp"

namespace eccentra {

/// How far two sets of results are apart, in the measure of the accuracy contract: relative to the first
/// set's value, or to a tenth of its largest value in the same units at that point of the grid if that is
/// greater.
struct Comparison {
  double largest = 0;
  double mean = 0;
  double values = 0;     ///< How many were compared.
  std::string variable;  ///< Where the largest difference is; empty if there is none.
  std::size_t record = 0;
  std::size_t system = 0;
};

/// Compares the variables that both have, a part at a time.
/// @throws InputError unless they have the same model, grid and records, and a variable in common.
Comparison compare_results(const Results& first, const Results& second);

}  // namespace eccentra
