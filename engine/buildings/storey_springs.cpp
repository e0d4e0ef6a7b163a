#include "engine/buildings/storey_springs.hpp"

#include <Eigen/Cholesky>
#include <memory>
#include <utility>

#include "engine/mechanics/carried_mass.hpp"
#include "records/record.hpp"

namespace eccentra {
namespace {

CarriedMass weight_on(const Building& building, std::size_t storey) {
  CarriedMass weight;
  for (const Storey& floor : std::span(building.storeys).subspan(storey))
    weight.add({floor.mass, floor.mass_centre, floor.radius_of_gyration * floor.radius_of_gyration});
  return weight;
}

}  // namespace

StoreySprings::StoreySprings(const Structure& structure)
    : structure_(&structure), length_(structure.building().storeys.front().radius_of_gyration) {
  batch_.shape.tall = TallShape{.freedoms = 3, .drifts = storey_gauges, .displacements = storey_gauges};
  InelasticSystem& system = batch_.systems.emplace_back();
  YieldingModes frame;
  for (std::size_t s = 0; s < structure.storeys(); ++s) add_storey(s, frame);
  system.frame = std::make_shared<const YieldingModes>(std::move(frame));
  if (!members_.empty())
    system.collapse_ductility = building().collapse_ductility.value_or(system.collapse_ductility);
  system.collapse_drift = building().collapse_drift.value_or(fallen_drift);
}

FloorVector StoreySprings::line(const PlanVector& centre, const PlanVector& point,
                                const PlanVector& direction) const {
  return {direction[along_y], moment(offset(centre, point), direction) / length_, direction[along_x]};
}

void StoreySprings::add_storey(std::size_t index, YieldingModes& frame) {
  const Storey& storey = building().storeys[index];
  const double mass = building().mass();
  const CarriedMass weight = weight_on(building(), index);
  centres_.push_back(weight.centre);
  const PlanVector origin = centres_.front();  // of every floor's coordinates

  YieldingModes::Storey& own = frame.storeys.emplace_back();
  own.lever = {line(weight.centre, origin, {0, 1})[1], 0, line(weight.centre, origin, {1, 0})[1]};
  if (building().p_delta) {
    const double lean = gravity * weight.mass / (storey.height * mass);
    own.gravity = {lean, lean * weight.gyration_square / (length_ * length_), lean};
  }

  InelasticSystem& system = batch_.systems.front();
  TallShape& shape = batch_.shape.tall.value();
  for (std::size_t e = 0; e < storey.elements.size(); ++e) {
    const Element& element = storey.elements[e];
    own.elastic[1] += element.torsional / (mass * length_ * length_);
    for (const std::size_t which : {0, 1}) {
      const FloorVector along = line(weight.centre, element.position, element.direction(which));
      const double stiffness = element.shear[which];
      if (which == 0 && element.strength) {
        members_.push_back({index, e});
        frame.lines.push_back(along);
        system.springs.push_back(
            {.stiffness = stiffness / mass, .yield = element.strength->force / stiffness});
        system.laws.push_back(element.strength->law);
        shape.rules.push_back(element.strength->hysteresis);
      } else {
        for (std::size_t i = 0; i < 3; ++i) own.elastic[i] += stiffness / mass * along[i] * along[i];
      }
    }
  }
  shape.ends.push_back(members_.size());

  for (const bool drift : {true, false}) {
    const auto add = [&](const PlanVector& point, const PlanVector& direction, double allowance) {
      frame.outputs.push_back(
          {line(drift ? weight.centre : origin, point, direction), drift ? allowance : 0});
    };
    add(storey.mass_centre, {1, 0}, 0);
    add(storey.mass_centre, {0, 1}, 0);
    for (const PlanVector& direction : {PlanVector{0, 1}, PlanVector{1, 0}})
      for (const PlanVector& corner : {storey.outline.low, storey.outline.high})
        add(corner, direction, storey.height);
  }
}

Displacements StoreySprings::floor_motions(std::size_t storey, std::size_t coordinate) const {
  Displacements moved(floor_unknowns * storey);
  for (const Storey& floor : std::span(building().storeys).subspan(storey))
    moved.insert(moved.end(), {line(centres_[storey], floor.mass_centre, {1, 0})[coordinate],
                               line(centres_[storey], floor.mass_centre, {0, 1})[coordinate],
                               coordinate == 1 ? 1 / length_ : 0});
  return moved;
}

std::vector<FloorVector> StoreySprings::storey_forces(const std::vector<FloorLoad>& loads) const {
  const double mass = building().mass();
  std::vector<FloorVector> forces;
  for (const FloorLoad& carried : storey_loads(building(), loads)) {
    const std::size_t s = forces.size();
    const FloorVector force = line(centres_[s], building().storeys[s].mass_centre, carried.force);
    forces.push_back({force[0] / mass, (force[1] + carried.torque / length_) / mass, force[2] / mass});
  }
  return forces;
}

std::vector<std::vector<double>> StoreySprings::elastic_stiffness() const {
  const std::size_t storeys = structure().storeys();
  if (building().bends() && building().slopes != SlopeModel::held) {
    std::vector<double> whole;
    for (std::size_t column = 0; column < 3 * storeys; ++column)
      for (const FloorVector& force :
           storey_forces(structure().loads_for(floor_motions(column / 3, column % 3))))
        whole.insert(whole.end(), force.begin(), force.end());
    return {whole};
  }
  const double mass = building().mass();
  std::vector<std::vector<double>> blocks(storeys, std::vector<double>(9));
  for (std::size_t s = 0; s < storeys; ++s) {
    Eigen::Map<Eigen::Matrix3d> block(blocks[s].data());
    for (const Element& element : building().storeys[s].elements) {
      block(1, 1) += element.torsional / (mass * length_ * length_);
      for (const std::size_t which : {0, 1}) {
        const Eigen::Vector3d along(line(centres_[s], element.position, element.direction(which)).data());
        block += element.shear[which] / mass * along * along.transpose();
      }
    }
  }
  return blocks;
}

bool StoreySprings::stands() const {
  std::size_t coordinate = 0;
  const std::vector<std::vector<double>> blocks = elastic_stiffness();
  const auto size = static_cast<Eigen::Index>(3 * structure().storeys() / blocks.size());
  for (const std::vector<double>& given : blocks) {
    Eigen::MatrixXd block = Eigen::Map<const Eigen::MatrixXd>(given.data(), size, size);
    for (Eigen::Index i = 0; i < size; ++i, ++coordinate)
      block(i, i) -= 1.001 * system().frame->storeys[coordinate / 3].gravity[coordinate % 3];
    if (Eigen::LLT<Eigen::MatrixXd>(block).info() != Eigen::Success) return false;
  }
  return true;
}

double StoreySprings::rotation(std::span<const FloorVector> drifts) const {
  double twist = 0;
  for (const FloorVector& drift : drifts) twist += drift[1];
  return twist / length_;
}

}  // namespace eccentra
