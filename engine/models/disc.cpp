#include "engine/models/disc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "engine/models/causes.hpp"

namespace eccentra {

Disc::Disc(const FamilySetup& setup) : SingleStorey(setup) {
  Description& own = own_description();
  own.round = true;
  own.edges.emplace();
  own.variables = {{{"flexible_edge", "m", "peak displacement of the flexible edge"}},
                   {{"stiff_edge", "m", "peak displacement of the stiff edge"}},
                   {{"translation", "m", "peak displacement of the centre of stiffness"}},
                   {{"twist", "m", "peak rotation times the radius"}}};
  for (Variable& variable : std::span(own.variables).first(3)) variable.reference = spectrum_reference;
}

void Disc::validate_own(const Axis& axis, const Warn& warn) const {
  constexpr double physical = 0.424;  // 4/(3 pi): all the mass in one half of the disc
  if (const double largest = std::ranges::max(axis.values);
      axis.quantity.name == "eccentricity" && largest > physical)
    warn(fmt::format("eccentricity reaches {:g}, but no real disc of two densities passes {}", largest,
                     physical));
}

Section Disc::section(const Grid& grid, std::size_t index) const {
  const GridPoint point(grid, index);
  return disc_section(point["eccentricity"], point["frequency_ratio"]);
}

void Disc::complete(Grid& grid) const {
  validate_draws(grid, setup().options, [&](const GridPoint& point) { return designed_at(point); });
}

RectangularStorey Disc::designed_at(const GridPoint& point) const {
  const Section disc = disc_section(point["eccentricity"], point["frequency_ratio"]);
  return {.mass_centre = {disc.eccentricity, 0},
          .gyration_square = disc.gyration_square,
          .torsional_square = disc.torsional_square};
}

void Disc::modal_form(const GridPoint& point, bool turns, std::span<double> frequency,
                      std::span<double> weight) const {
  if (point["realisation"] > 0) return SingleStorey::modal_form(point, turns, frequency, weight);
  const double ratio = point["frequency_ratio"];
  one_way_modal_form(point["eccentricity"], 0.5, ratio * ratio / 2, 1, frequency, weight);
}

}  // namespace eccentra
