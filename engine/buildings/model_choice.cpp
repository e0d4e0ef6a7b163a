#include "engine/buildings/model_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace eccentra {

std::optional<std::string> slope_model_caution(const Structure& structure) {
  Building frame = structure.building();
  const auto has_several = [](const Storey& storey) {
    return std::ranges::count_if(storey.elements, &Element::bends) > 1;
  };
  if (std::ranges::none_of(frame.storeys, has_several)) return std::nullopt;
  frame.slopes = SlopeModel::independent;
  const std::vector<NaturalMode> loose = Structure(std::move(frame)).modes();
  const std::vector<NaturalMode> tied = structure.modes();
  for (std::size_t m = 0; m < floor_unknowns; ++m)
    if (tied[m].period() < 0.95 * loose[m].period())
      return fmt::format(
          "the default model, {}, gives all members one slope at a floor, which stiffens this building: mode "
          "{} has a period of {:.4g} s, against {:.4g} s with model = \"frame\". Choose one under [building]",
          name_of(structure.building().slopes), m + 1, tied[m].period(), loose[m].period());
  return std::nullopt;
}

}  // namespace eccentra
