#include "engine/mechanics/building.hpp"

#include <algorithm>

#include <numbers>
#include "support/options.hpp"

namespace eccentra {
namespace {

template <class Test>
bool has_element(const Building& building, const Test& test) {
  return std::ranges::any_of(
      building.storeys, [&](const Storey& storey) { return std::ranges::any_of(storey.elements, test); });
}

}  // namespace

void set_stiffness(Element& element, const MemberSection& section, double height) {
  for (const std::size_t d : {0, 1}) {
    element.flexural[d] = section.young_modulus * section.second_moment[d] / height;
    element.shear[d] = 12 * element.flexural[d] / (height * height);
    if (section.shear_area && element.shear[d] > 0)
      element.shear[d] /= 1 + element.shear[d] * height / (section.shear_modulus * (*section.shear_area)[d]);
  }
  element.torsional = section.shear_modulus * section.torsion_constant / height;
}

void make_wall_frame(Element& element, double height, const ElementStrength& hinge) {
  const double shearing = 1 / element.shear[0] - height * height / (12 * element.flexural[0]);  // [m/N]
  const FrameSection section{.bending_rigidity = element.flexural[0] * height,
                             .shear_rigidity = shearing * element.shear[0] > 1e-12 ? height / shearing : 0,
                             .strength = hinge.force};
  element.frame = std::make_shared<const PlaneFrame>(
      PlaneFrame{.columns = {section}, .hysteresis = hinge.hysteresis, .law = hinge.law, .is_wall = true});
  element.flexural[0] = 0;
}

Outline outline_around(const std::vector<Element>& elements, const PlanVector& point) {
  Outline outline{point, point};
  for (const Element& element : elements)
    for (const double station : element.frame ? element.frame->stations() : std::vector<double>{0})
      for (const std::size_t axis : {along_x, along_y}) {
        const double place = element.position[axis] + station * element.direction(0)[axis];
        outline.low[axis] = std::min(outline.low[axis], place);
        outline.high[axis] = std::max(outline.high[axis], place);
      }
  return outline;
}

std::vector<std::string> slope_model_names() { return {"3dof", "5dof", "5dofa", "frame"}; }

std::string name_of(SlopeModel model) { return slope_model_names()[static_cast<std::size_t>(model)]; }

SlopeModel parse_slope_model(const std::string& name) {
  return static_cast<SlopeModel>(find_choice("model", name, slope_model_names()));
}

bool Storey::is_isolation() const { return std::ranges::any_of(elements, &Element::is_bearing); }

void RigidMass::add(const Storey& floor) {
  const PlanVector apart = offset(centre, floor.mass_centre);
  mass += floor.mass;
  const double share = floor.mass / mass;
  centre = {centre[0] + share * apart[0], centre[1] + share * apart[1]};
  gyration_square = std::lerp(gyration_square, std::pow(floor.radius_of_gyration, 2), share) +
                    share * (1 - share) * (apart[0] * apart[0] + apart[1] * apart[1]);
}

double Building::mass() const {
  double total = 0;
  for (const Storey& storey : storeys) total += storey.mass;
  return total;
}

double Building::viscosity(double ratio, double frequency) const {
  if (!rayleigh) return 2 * ratio * frequency;
  const double one = 2 * std::numbers::pi / (*rayleigh)[0];
  const double other = 2 * std::numbers::pi / (*rayleigh)[1];
  return 2 * ratio * (one * other + frequency * frequency) / (one + other);
}

std::vector<double> Building::elevations() const {
  std::vector<double> heights;
  for (const Storey& storey : storeys)
    heights.push_back((heights.empty() ? 0 : heights.back()) + storey.height);
  return heights;
}

bool Building::bends() const { return has_element(*this, &Element::bends); }

bool Building::has_frames() const {
  return has_element(*this, [](const Element& element) { return element.frame != nullptr; });
}

bool Building::has_hinged_walls() const {
  return has_element(*this, [](const Element& element) { return element.frame && element.frame->is_wall; });
}

bool Building::has_hinges() const {
  return has_element(*this, [](const Element& element) { return element.frame && element.frame->yields(); });
}

bool Building::has_dampers() const {
  return std::ranges::any_of(storeys, [](const Storey& storey) { return !storey.dampers.empty(); });
}

bool Building::has_nonlinear_dampers() const {
  return std::ranges::any_of(storeys, [](const Storey& storey) {
    return std::ranges::any_of(storey.dampers, [](const Damper& damper) { return damper.exponent != 1; });
  });
}

bool Building::yields() const { return has_element(*this, &Element::yields); }

std::string equipment_words(bool dampers, bool bearings, bool soil) {
  if (dampers && bearings && soil) return "dampers, bearings and soil";
  std::string words = dampers ? "dampers" : "";
  if (bearings) words += dampers ? " and bearings" : "bearings";
  if (soil) words += words.empty() ? "soil" : " and soil";
  return words;
}

std::vector<FloorLoad> triangular_loads(const Building& building, std::size_t axis, double base_shear) {
  const std::vector<double> heights = building.elevations();
  double total = 0;
  for (std::size_t i = 0; i < heights.size(); ++i) total += building.storeys[i].mass * heights[i];
  std::vector<FloorLoad> loads(heights.size());
  for (std::size_t i = 0; i < heights.size(); ++i)
    loads[i].force[axis] = base_shear * building.storeys[i].mass * heights[i] / total;
  return loads;
}

std::vector<FloorLoad> storey_loads(const Building& building, const std::vector<FloorLoad>& loads) {
  std::vector<FloorLoad> carried = loads;
  for (std::size_t s = loads.size() - 1; s-- > 0;) {
    const FloorLoad& above = carried[s + 1];
    const PlanVector arm = offset(building.storeys[s].mass_centre, building.storeys[s + 1].mass_centre);
    carried[s].torque += above.torque + moment(arm, above.force);
    for (const std::size_t axis : {along_x, along_y}) carried[s].force[axis] += above.force[axis];
  }
  return carried;
}

}  // namespace eccentra
