#include "engine/mechanics/spring_law.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "support/errors.hpp"
#include "support/options.hpp"

namespace eccentra {
namespace {
namespace laws {

constexpr double usual_degradation = 0.4;

bool any_rule(const HysteresisRule& /*rule*/) { return true; }
bool degrades(const HysteresisRule& rule) { return rule.degrades; }
bool deteriorates(const HysteresisRule& rule) { return rule.deteriorates; }
bool reloads(const HysteresisRule& rule) { return rule.hysteresis == Hysteresis::imk_peak_oriented; }
bool is_share(double value) { return value >= 0 && value < 1; }
bool is_capacity(double value) { return value >= 1 && value <= 1e20; }

constexpr const char* share_range = "at least 0 and less than 1: for 5%, write 0.05";
constexpr const char* capacity_range =
    "1 or more: it is a work over the strength times the deformation at first yield. For no deterioration, "
    "leave it out or write 1e9";

enum Place {
  hardening,
  degradation,
  capping,
  post_capping,
  residual,
  ultimate,
  energy,
  reloading,
  unloading,
  exponent
};

constexpr std::array numbers{
    LawNumber{"hardening", "stiffness after yield over that before", is_share, share_range, any_rule},
    LawNumber{"degradation", "exponent of the ductility in the stiffness of unloading",
              [](double power) { return power >= 0 && power <= 0.9; },
              "from 0 to 0.9; 0.4 is usual for concrete", degrades},
    LawNumber{"capping_ductility", "deformation at the greatest force, over that at first yield",
              is_ductility, ductility_range, deteriorates},
    LawNumber{"post_capping", "deformation from the greatest force to none, over that at first yield",
              [](double length) { return length >= 0.1 && length <= 1e6; },
              "from 0.1 to a million: it is a deformation over that at first yield", deteriorates},
    LawNumber{"residual_strength", "force that is left after the fall, over that at first yield", is_share,
              share_range, deteriorates},
    LawNumber{"ultimate_ductility", "deformation at which an element breaks, over that at first yield",
              is_ductility, ductility_range, deteriorates},
    LawNumber{"energy_capacity",
              "work that uses up an element, over its force times its deformation at first yield",
              is_capacity, capacity_range, deteriorates},
    LawNumber{"reloading_capacity", "the same for its aim in reloading", is_capacity, capacity_range,
              reloads},
    LawNumber{"unloading_capacity", "the same for its stiffness in unloading", is_capacity, capacity_range,
              deteriorates},
    LawNumber{"deterioration_exponent", "exponent of an excursion's share of the energy capacity",
              [](double power) { return power >= 0.5 && power <= 2; }, "from 0.5 to 2; 1 is usual",
              deteriorates}};

[[noreturn]] void refuse(const LawNumber& number) {
  std::vector<std::string> spellings;
  for (const HysteresisRule& rule : hysteresis_rules)
    if (number.applies(rule)) spellings.emplace_back(rule.spelling);
  throw InputError(fmt::format(R"({} belongs to hysteresis = "{}"; remove it or change the hysteresis)",
                               number.name, fmt::join(spellings, R"(" or ")")));
}

}  // namespace laws
}  // namespace

void LawNumber::check(double value) const {
  if (!allows(value)) throw InputError(fmt::format("{} is {:g}; it must be {}", name, value, range));
}

std::span<const LawNumber> law_numbers() { return laws::numbers; }

const LawNumber* find_law_number(std::string_view name) {
  const auto* const found = std::ranges::find(laws::numbers, name, &LawNumber::name);
  return found == laws::numbers.end() ? nullptr : found;
}

std::vector<std::string> hysteresis_spellings() {
  std::vector<std::string> spellings;
  spellings.reserve(hysteresis_rules.size());
  for (const HysteresisRule& rule : hysteresis_rules) spellings.emplace_back(rule.spelling);
  return spellings;
}

Hysteresis parse_hysteresis(const std::string& spelling) {
  return hysteresis_rules.at(find_choice("hysteresis", spelling, hysteresis_spellings())).hysteresis;
}

SpringLaw spring_law(Hysteresis hysteresis,
                     const std::function<std::optional<double>(const LawNumber&)>& given) {
  const HysteresisRule& rule = rule_of(hysteresis);
  std::array<std::optional<double>, laws::numbers.size()> values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const LawNumber& number = laws::numbers[i];
    values[i] = given(number);
    if (values[i] && !number.applies(rule)) laws::refuse(number);
    if (!values[i] && rule.deteriorates && (i == laws::capping || i == laws::post_capping))
      throw InputError(fmt::format(R"(hysteresis = "{}" needs {}: the {})", rule.spelling, number.name,
                                   number.description));
  }
  const Deterioration none;
  const double energy = values[laws::energy].value_or(none.capacity[0]);
  const SpringLaw law{
      values[laws::hardening].value_or(0),
      values[laws::degradation].value_or(laws::usual_degradation),
      {values[laws::capping].value_or(none.capping),
       values[laws::post_capping].value_or(none.post_capping),
       values[laws::residual].value_or(none.residual),
       values[laws::ultimate].value_or(none.ultimate),
       {energy, energy, laws::reloads(rule) ? values[laws::reloading].value_or(energy) : none.capacity[2],
        values[laws::unloading].value_or(energy)},
       values[laws::exponent].value_or(none.exponent)}};
  if (law.deterioration.ultimate < law.deterioration.capping)
    throw InputError(
        fmt::format("an ultimate_ductility of {:g} breaks the element before its capping_ductility of {:g}; "
                    "raise the one or lower the other",
                    law.deterioration.ultimate, law.deterioration.capping));
  return law;
}

}  // namespace eccentra
