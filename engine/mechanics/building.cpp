#include "engine/mechanics/building.hpp"

#include <algorithm>

#include "support/options.hpp"

namespace eccentra {

void set_stiffness(Element& element, const MemberSection& section, double height) {
  for (const std::size_t d : {0, 1}) {
    element.flexural[d] = section.young_modulus * section.second_moment[d] / height;
    element.shear[d] = 12 * element.flexural[d] / (height * height);
    if (section.shear_area && element.shear[d] > 0)
      element.shear[d] /= 1 + element.shear[d] * height / (section.shear_modulus * (*section.shear_area)[d]);
  }
  element.torsional = section.shear_modulus * section.torsion_constant / height;
}

Outline outline_around(const std::vector<Element>& elements, const PlanVector& point) {
  Outline outline{point, point};
  for (const Element& element : elements)
    for (const std::size_t axis : {along_x, along_y}) {
      outline.low[axis] = std::min(outline.low[axis], element.position[axis]);
      outline.high[axis] = std::max(outline.high[axis], element.position[axis]);
    }
  return outline;
}

std::vector<std::string> slope_model_names() { return {"3dof", "5dof", "5dofa", "frame"}; }

std::string name_of(SlopeModel model) { return slope_model_names()[static_cast<std::size_t>(model)]; }

SlopeModel parse_slope_model(const std::string& name) {
  return static_cast<SlopeModel>(find_choice("model", name, slope_model_names()));
}

double Building::mass() const {
  double total = 0;
  for (const Storey& storey : storeys) total += storey.mass;
  return total;
}

std::vector<double> Building::elevations() const {
  std::vector<double> heights;
  for (const Storey& storey : storeys)
    heights.push_back((heights.empty() ? 0 : heights.back()) + storey.height);
  return heights;
}

bool Building::bends() const {
  for (const Storey& storey : storeys)
    for (const Element& element : storey.elements)
      if (element.bends()) return true;
  return false;
}

bool Building::yields() const {
  for (const Storey& storey : storeys)
    for (const Element& element : storey.elements)
      if (element.strength) return true;
  return false;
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
