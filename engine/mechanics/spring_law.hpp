#pragma once

// The numbers that describe a yielding spring, under the names that campaigns and building files share.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

constexpr bool is_ductility(double value) { return value > 1 && value <= 1e6; }
constexpr bool is_drift_ratio(double value) { return value > 0 && value < 1; }

/// What those two allow, as the rest of the sentence "it must be ...".
inline constexpr const char* ductility_range =
    "above 1, and at most a million: it is a deformation over that at first yield";
inline constexpr const char* drift_ratio_range =
    "a drift over the storey's height, between 0 and 1: for 10%, write 0.1";

struct LawNumber {
  const char* name;
  const char* description;
  bool (*allows)(double value);
  const char* range;                            ///< The rest of the sentence "it must be ...".
  bool (*applies)(const HysteresisRule& rule);  ///< Whether a rule uses it.

  /// @throws InputError if the value is out of range.
  void check(double value) const;
};

/// `hardening`, `degradation`, and then those of a Deterioration.
std::span<const LawNumber> law_numbers();

/// The same by name; null if there is none.
const LawNumber* find_law_number(std::string_view name);

std::vector<std::string> hysteresis_spellings();

/// @throws InputError naming the nearest spelling.
Hysteresis parse_hysteresis(const std::string& spelling);

/// @param given  A number's value, if the user gave it.
/// @throws InputError if the rule lacks a number that it needs or is given one that it has no use for, or if
/// no backbone has these numbers.
SpringLaw spring_law(Hysteresis hysteresis,
                     const std::function<std::optional<double>(const LawNumber&)>& given);

}  // namespace eccentra
