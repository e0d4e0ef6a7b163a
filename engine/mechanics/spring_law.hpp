#pragma once

// The numbers that describe a yielding spring, under the names that campaigns and building files share.

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kernels/inelastic/system.hpp"
#include "support/options.hpp"

namespace eccentra {

inline constexpr NumberRange ductility_range{
    [](double value) { return value > 1 && value <= 1e6; },
    "above 1, and at most a million: it is a deformation over that at first yield"};
inline constexpr NumberRange drift_ratio_range{
    [](double value) { return value > 0 && value < 1; },
    "a drift over the storey's height, between 0 and 1: for 10%, write 0.1"};
inline constexpr NumberRange share_range{[](double value) { return value >= 0 && value < 1; },
                                         "at least 0 and less than 1: for 5%, write 0.05"};
inline constexpr NumberRange energy_capacity_range{
    [](double value) { return value >= 1 && value <= 1e20; },
    "1 or more: it is a work over the strength times the deformation at first yield. For no deterioration, "
    "leave it out or write 1e9"};

struct LawNumber {
  const char* name;
  const char* description;
  NumberRange range;
  /// Whether a rule uses it.
  bool (*applies)(const HysteresisRule&) = [](const HysteresisRule& rule) { return rule.deteriorates; };
};

/// `hardening`, `degradation`, and then those of a Deterioration.
inline constexpr std::array law_numbers{
    LawNumber{"hardening", "stiffness after yield over that before", share_range,
              [](const HysteresisRule&) { return true; }},
    LawNumber{
        "degradation",
        "exponent of the ductility in the stiffness of unloading",
        {[](double power) { return power >= 0 && power <= 0.9; }, "from 0 to 0.9; 0.4 is usual for concrete"},
        [](const HysteresisRule& rule) { return rule.degrades; }},
    LawNumber{"capping_ductility", "deformation at the greatest force, over that at first yield",
              ductility_range},
    LawNumber{"post_capping",
              "deformation from the greatest force to none, over that at first yield",
              {[](double length) { return length >= 0.1 && length <= 1e6; },
               "from 0.1 to a million: it is a deformation over that at first yield"}},
    LawNumber{"residual_strength", "force that is left after the fall, over that at first yield",
              share_range},
    LawNumber{"ultimate_ductility", "deformation at which an element breaks, over that at first yield",
              ductility_range},
    LawNumber{"energy_capacity",
              "work that uses up an element, over its force times its deformation at first yield",
              energy_capacity_range},
    LawNumber{"reloading_capacity", "the same for its aim in reloading", energy_capacity_range,
              [](const HysteresisRule& rule) { return rule.hysteresis == Hysteresis::imk_peak_oriented; }},
    LawNumber{"unloading_capacity", "the same for its stiffness in unloading", energy_capacity_range},
    LawNumber{"deterioration_exponent",
              "exponent of an excursion's share of the energy capacity",
              {[](double power) { return power >= 0.5 && power <= 2; }, "from 0.5 to 2; 1 is usual"}}};

constexpr const LawNumber& law_number(std::string_view name) {
  return law_numbers.at(std::ranges::find(law_numbers, name, &LawNumber::name) - law_numbers.begin());
}

std::vector<std::string> hysteresis_spellings();

/// @throws InputError naming the nearest spelling.
Hysteresis parse_hysteresis(const std::string& spelling);

/// @param given  A number's value, if the user gave it.
/// @throws InputError if the rule lacks a number that it needs or is given one that it has no use for, or if
/// no backbone has these numbers.
SpringLaw spring_law(Hysteresis hysteresis,
                     const std::function<std::optional<double>(const LawNumber&)>& given);

}  // namespace eccentra
