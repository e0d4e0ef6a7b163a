#include "engine/buildings/hinges.hpp"

#include <algorithm>
#include <cmath>

namespace eccentra {

PlasticRotations plastic_rotations(const StoreySprings& building, std::span<const double> ductility) {
  PlasticRotations rotations(building.framework().sources.size(), {NAN, NAN});
  for (std::size_t j = 0; j < ductility.size(); ++j)
    if (const DriftForm::Member& hinge = building.members()[j]; hinge.part)
      rotations[*hinge.part][hinge.end] = plastic_rotation(ductility[j], building.system().springs[j].yield,
                                                           building.system().law(j).hardening);
  return rotations;
}

std::optional<Mechanism> mechanism_of(const Frames& frames, const PlasticRotations& rotations) {
  double largest = 0;
  for (const auto& [first, second] : rotations) largest = std::fmax(largest, std::fmax(first, second));
  if (largest == 0) return std::nullopt;
  Mechanism found{.lowest = frames.storeys};
  double beams = 0;
  double columns = 0;
  for (std::size_t m = 0; m < rotations.size(); ++m)
    for (const std::size_t end : {0, 1}) {
      if (!(rotations[m][end] >= least_mechanism_share * largest)) continue;
      const FrameMember& member = frames.members[m];
      found.hinges.push_back({m, end});
      found.lowest = std::min(found.lowest, member.storey);
      found.highest = member.storey;
      if (!member.is_column() || member.storey + end > 0)
        (member.is_column() ? columns : beams) += rotations[m][end];
    }
  if (beams > columns / 4)
    found.kind = beams >= 4 * columns ? Mechanism::Kind::beams : Mechanism::Kind::mixed;
  return found;
}

}  // namespace eccentra
