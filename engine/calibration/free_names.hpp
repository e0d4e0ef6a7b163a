#pragma once

// The coefficients that a formula leaves open.

#include <span>
#include <string>
#include <vector>

#include "engine/motions/interval.hpp"

namespace eccentra {

struct FreeName {
  std::string name;
  Interval range;

  /// The value at a share of the way through the range.
  double at(double share) const { return std::lerp(range.from, range.to, share); }
};

using FreeNames = std::vector<FreeName>;

/// @param formulas  Among which each name must occur.
/// @throws InputError if a name is unfit or unused, a range is empty, or there are more than `most`.
void validate(const FreeNames& free, const std::vector<std::string>& formulas, std::size_t most);

/// The formula with a number for each free name.
std::string with_values(const std::string& formula, const FreeNames& free, std::span<const double> values);

/// The middle of each range.
std::vector<double> middles(const FreeNames& free);

/// "p = 1.5, q = 0.1"
std::string values_text(const FreeNames& free, std::span<const double> values);

}  // namespace eccentra
