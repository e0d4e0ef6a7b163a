#include "engine/provisions/provision.hpp"

#include <algorithm>
#include <cmath>

#include "support/suggest.hpp"

namespace eccentra {

bool Provision::uses_period() const {
  const auto uses = [](const std::optional<Formula>& formula) { return formula && formula->uses_period(); };
  return uses(primary) || uses(secondary) || uses(accidental) || uses(valid);
}

Provision provision_from(const Formula& formula, Edge edge) {
  Provision provision{.title = formula.text()};
  (edge == Edge::flexible ? provision.primary : provision.secondary) = formula;
  return provision;
}

double design_eccentricity(const Provision& provision, Edge edge, const BuildingPoint& point,
                           bool with_accidental) {
  const double accidental =
      with_accidental && provision.accidental ? radii_in_width * (*provision.accidental)(point) : 0;
  if (edge == Edge::flexible) return provision.primary.value()(point) + accidental;
  const auto reach = [&](double eccentricity) {
    return std::abs(displacement_ratio(edge, eccentricity, point.storey()));
  };
  double ratio = provision.relief ? 0 : 1;
  if (provision.secondary) ratio = std::max(ratio, reach((*provision.secondary)(point)-accidental));
  if (provision.primary && provision.load_cases)
    ratio = std::max(ratio, reach((*provision.primary)(point) + accidental));
  return effective_eccentricity(edge, ratio, point.storey());
}

const Provision& find_provision(const std::vector<Provision>& provisions, const std::string& name) {
  return provisions[find_name("provision", name, names_of(provisions))];
}

}  // namespace eccentra
