#include "io/buildings/building_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "records/record.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

constexpr double tallest_storey = 100;               // [m]
constexpr double strongest_spectrum = 10 * gravity;  // [m/s^2]
constexpr double least_yield_drift = 3e-5;           // of the height

/// Whether a point lies more than `margin` of the longer side outside a rectangle.
bool lies_outside(const Outline& outline, const PlanVector& point, double margin) {
  const double slack = margin * std::max(outline.side(along_x), outline.side(along_y));
  return std::max({outline.low[0] - point[0], point[0] - outline.high[0], outline.low[1] - point[1],
                   point[1] - outline.high[1]}) > slack;
}

std::string outline_text(const Outline& outline) {
  return fmt::format("x from {:g} to {:g} and y from {:g} to {:g}", outline.low[0], outline.high[0],
                     outline.low[1], outline.high[1]);
}

/// Whether an angle is a multiple of 15 degrees in radians, and no round number of degrees.
bool is_in_radians(double angle) {
  constexpr double twelfth = std::numbers::pi / 12;
  return std::abs(angle) < 6.3 && std::remainder(angle, 0.5) != 0 && std::abs(angle) > twelfth / 2 &&
         std::abs(std::remainder(angle, twelfth)) < 0.005;
}

}  // namespace

std::vector<std::string> storey_slips(const Storey& storey, bool has_plan) {
  std::vector<std::string> slips;
  const std::vector<Element>& elements = storey.elements;
  const PlanVector& centre = storey.mass_centre;
  const char* same_origin = "check that all are measured from one origin, in metres";
  const auto stray = std::find_if(elements.begin(), elements.end(), [&](const Element& element) {
    return lies_outside(storey.outline, element.position, 0.05);
  });
  if (stray != elements.end())
    slips.push_back(fmt::format("the element {} at [{:g}, {:g}] lies outside the plan, which has {}; {}",
                                excerpt(stray->name), stray->position[0], stray->position[1],
                                outline_text(storey.outline), same_origin));
  // Without a plan, the floor may reach well beyond its elements, as around a core.
  const Outline known = has_plan ? storey.outline : outline_around(elements, elements.at(0).position);
  const double diagonal = std::hypot(known.side(along_x), known.side(along_y));
  const bool judged = has_plan || elements.size() > 2;
  if (judged && lies_outside(known, centre, has_plan ? 0 : 1))
    slips.push_back(fmt::format("the mass centre at [{:g}, {:g}] lies outside the {}, with {}; {}", centre[0],
                                centre[1], has_plan ? "plan" : "elements", outline_text(known), same_origin));
  // No spread of mass within a rectangle gives more than all of it at the corners does.
  if (judged && storey.radius_of_gyration > (has_plan ? 0.5 : 2) * diagonal * (1 + 1e-9))
    slips.push_back(
        fmt::format("the radius_of_gyration of {:g} m is too large for a plan with {}; check that it is the "
                    "radius in metres, and not its square or the moment of inertia",
                    storey.radius_of_gyration, outline_text(known)));
  const auto turned = std::find_if(elements.begin(), elements.end(),
                                   [](const Element& element) { return is_in_radians(element.angle); });
  if (turned != elements.end())
    slips.push_back(
        fmt::format("the angle {:g} of the element {} seems to be in radians, but angles are in degrees",
                    turned->angle, excerpt(turned->name)));
  const auto weak = std::find_if(elements.begin(), elements.end(), [&](const Element& element) {
    return element.strength && element.strength->force < least_yield_drift * storey.height * element.shear[0];
  });
  if (weak != elements.end())
    slips.push_back(
        fmt::format("the element {} yields at a drift under {:g} of the height; check that its strength is "
                    "in N, and not in kN",
                    excerpt(weak->name), least_yield_drift));
  if (storey.height > tallest_storey)
    slips.push_back(
        fmt::format("the height of {:g} seems to be in cm or mm, but lengths are in metres", storey.height));
  return slips;
}

std::optional<std::string> spectrum_slip(double peak) {
  if (peak <= strongest_spectrum) return std::nullopt;
  return fmt::format(
      "the spectrum reaches {:.4g} g, which no earthquake does; check its units, since the values may be in "
      "cm/s2",
      peak / gravity);
}

}  // namespace eccentra
