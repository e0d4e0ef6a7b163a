#include "engine/mechanics/spring_law.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace laws {

constexpr double usual_degradation = 0.4;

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

[[noreturn]] void refuse(const LawNumber& number) {
  std::vector<std::string> spellings;
  for (const HysteresisRule& rule : hysteresis_rules)
    if (number.applies(rule)) spellings.emplace_back(rule.spelling);
  throw InputError(fmt::format(R"({} belongs to hysteresis = "{}"; remove it or change the hysteresis)",
                               number.name, fmt::join(spellings, R"(" or ")")));
}

}  // namespace laws
}  // namespace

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
  std::array<std::optional<double>, law_numbers.size()> values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const LawNumber& number = law_numbers[i];
    values[i] = given(number);
    if (values[i] && !number.applies(rule)) laws::refuse(number);
    if (!values[i] && rule.deteriorates && (i == laws::capping || i == laws::post_capping))
      throw InputError(fmt::format(R"(hysteresis = "{}" needs {}: the {})", rule.spelling, number.name,
                                   number.description));
  }
  const Deterioration none;
  const double energy = values[laws::energy].value_or(none.capacity[0]);
  const SpringLaw law{values[laws::hardening].value_or(0),
                      values[laws::degradation].value_or(laws::usual_degradation),
                      {values[laws::capping].value_or(none.capping),
                       values[laws::post_capping].value_or(none.post_capping),
                       values[laws::residual].value_or(none.residual),
                       values[laws::ultimate].value_or(none.ultimate),
                       {energy, energy,
                        law_numbers[laws::reloading].applies(rule) ? values[laws::reloading].value_or(energy)
                                                                   : none.capacity[2],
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
