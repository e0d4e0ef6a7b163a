#include "engine/models/strength.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eccentra {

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

std::vector<double> StrengthDesign::factors(std::size_t design, const RectangularStorey& storey,
                                            const ElementRow& row, std::size_t direction, double period,
                                            const Section& section) const {
  std::vector<double> found(row.position.size(), 1.0);
  if (!wanted() || found.empty()) return found;
  const bool main = direction == along_y;
  const RectangularStorey seen = main ? storey : storey.turned();
  const BuildingPoint point{section.eccentricity, section.frequency_ratio,
                            main ? period : period / std::sqrt(storey.cross_stiffness), section};
  const Design& rule = designs_.at(design - 1);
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
  double scale = rule.strength_factor ? (*rule.strength_factor)(point) : 1;
  if (!(scale >= 0.01 && scale <= 100))
    throw InputError(fmt::format(
        "the strength_factor {} is {:g} at e = {:g}, Rf = {:g}; it must be from 0.01 to 100",
        rule.strength_factor.value().text(), scale, section.eccentricity, section.frequency_ratio));
  if (rule.equal_strength)
    scale /= std::inner_product(found.begin(), found.end(), row.stiffness.begin(), 0.0);
  for (double& factor : found) factor *= scale;
  return found;
}

}  // namespace eccentra
