#include "engine/models/strength.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

constexpr const char* no_formula = "none";

OptionRule formula_rule(const char* name) {
  return {name, no_formula, [](const std::string& text) {
            if (text != no_formula) Formula{text};
          }};
}

void check_accidental(const std::string& text) {
  if (text == no_formula) return;
  if (text == "true" || text == "false")
    throw InputError(
        "accidental = true or false goes with a provision; with a formula, give a share of the width, such "
        "as 0.05");
  const double share = Formula(text)({.eccentricity = 0.1});
  if (!(share >= 0 && share <= 0.5))
    throw InputError(fmt::format(
        "accidental is {:g}; it is a share of the plan's width, from 0 to 0.5: for 5%, write 0.05", share));
}

}  // namespace

std::vector<double> factors_for_strength_eccentricity(const RectangularStorey& storey, const ElementRow& row,
                                                      double eccentricity) {
  const double mass = storey.mass_centre[along_x];
  std::optional<std::vector<double>> shares = shares_centred_at(row, mass - eccentricity);
  if (!shares)
    throw InputError(fmt::format(
        "a strength_eccentricity of {:g} does not put the centre of strength between the outer elements: "
        "with eccentricity {:g} and R_f {:.3g}, it must lie between {:.3g} and {:.3g}. Narrow the grid",
        eccentricity, storey.eccentricity()[along_x], storey.section().frequency_ratio,
        mass - row.position.back(), mass - row.position.front()));
  for (std::size_t j = 0; j < shares->size(); ++j) (*shares)[j] /= row.stiffness[j];
  return *shares;
}

std::array<double, 2> side_eccentricities(const Provision& provision, const BuildingPoint& point) {
  const double accidental = provision.accidental ? radii_in_width * (*provision.accidental)(point) : 0;
  return {provision.primary ? (*provision.primary)(point) + accidental : 0,
          provision.secondary ? (*provision.secondary)(point)-accidental : 0};
}

std::vector<OptionRule> StrengthDesign::option_rules() {
  return {{"provision", no_formula, [](const std::string&) {}},
          formula_rule("formula"),
          formula_rule("stiff_formula"),
          {"accidental", no_formula, check_accidental},
          choice_rule("relief", {"true", "false"}),
          choice_rule("load_cases", {"true", "false"}),
          formula_rule("valid")};
}

ModelOptions StrengthDesign::options_for(const Provision& provision, bool with_accidental) {
  const auto text = [](const std::optional<Formula>& formula) {
    return formula ? formula->text() : no_formula;
  };
  return {{"provision", provision.name},
          {"formula", text(provision.primary)},
          {"stiff_formula", text(provision.secondary)},
          {"accidental", with_accidental ? text(provision.accidental) : no_formula},
          {"relief", provision.relief ? "true" : "false"},
          {"load_cases", provision.load_cases ? "true" : "false"},
          {"valid", text(provision.valid)}};
}

std::optional<Provision> StrengthDesign::provision_in(const ModelOptions& options) {
  const auto formula = [&](const char* key) {
    return options.at(key) == no_formula ? std::nullopt : std::optional(Formula(options.at(key)));
  };
  const Provision provision{.name = options.at("provision") == no_formula ? "" : options.at("provision"),
                            .primary = formula("formula"),
                            .secondary = formula("stiff_formula"),
                            .accidental = formula("accidental"),
                            .relief = options.at("relief") == "true",
                            .load_cases = options.at("load_cases") == "true",
                            .valid = formula("valid")};
  if (provision.primary || provision.secondary) return provision;
  for (const OptionRule& rule : option_rules())
    if (options.at(rule.name) != rule.fallback)
      throw InputError(fmt::format(
          R"({} has nothing to act on without a formula; add one, such as formula = "1.5*e")", rule.name));
  return std::nullopt;
}

std::vector<double> StrengthDesign::factors(const RectangularStorey& storey, const ElementRow& row,
                                            std::size_t direction, double period) const {
  return factors(storey, row, direction, period, (direction == along_y ? storey : storey.turned()).section());
}

std::vector<double> StrengthDesign::factors(const RectangularStorey& storey, const ElementRow& row,
                                            std::size_t direction, double period,
                                            const Section& section) const {
  std::vector<double> found(row.position.size(), 1.0);
  if (!provision_ || found.empty()) return found;
  const bool main = direction == along_y;
  const RectangularStorey seen = main ? storey : storey.turned();
  const BuildingPoint point{section.eccentricity, section.frequency_ratio,
                            main ? period : period / std::sqrt(storey.cross_stiffness), section};
  const Provision& rule = *provision_;
  const std::scoped_lock lock(mutex_);
  const auto [primary, secondary] = side_eccentricities(rule, point);
  for (std::size_t j = 0; j < found.size(); ++j) {
    const double arm = row.position[j] / (main ? 1 : storey.half_depth) - seen.stiffness_centre[along_x];
    const auto force = [&](double eccentricity) {
      return std::abs(1 + eccentricity * arm / section.torsional_square);
    };
    found[j] = std::max(force(arm > 0 ? primary : secondary), rule.relief ? least_strength_factor : 1);
    if (rule.load_cases)
      found[j] = std::max({found[j], force(primary), rule.secondary ? force(secondary) : 0});
  }
  return found;
}

}  // namespace eccentra
