#include "engine/mechanics/assembly.hpp"

#include <cmath>

#include "support/errors.hpp"

namespace eccentra {
namespace {

Eigen::SparseMatrix<double> network_stiffness(const SpringNetwork& network) {
  // A row for each spring: its stretch for a unit of each unknown, times the root of its stiffness.
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::Index rows = 0;
  const auto add = [&](const Spring& spring) {
    for (const Spring::Term& term : spring.stretch)
      entries.emplace_back(rows, term.unknown, term.factor * std::sqrt(spring.stiffness));
    ++rows;
  };
  for (const auto& storey : network.storeys)
    for (const ElementSprings& own : storey) {
      for (const auto* pair : {&own.shear, &own.flexural})
        for (const Spring& spring : *pair) add(spring);
      add(own.torsional);
    }
  Eigen::SparseMatrix<double> strain(rows, static_cast<Eigen::Index>(network.unknowns));
  strain.setFromTriplets(entries.begin(), entries.end());
  return strain.transpose() * strain;
}

}  // namespace

Assembly::Assembly(const Building& building)
    : network(spring_network(building)), root_mass(floor_unknowns * building.storeys.size()) {
  const Eigen::SparseMatrix<double> whole = network_stiffness(network);
  const Eigen::Index size = root_mass.size();
  Eigen::MatrixXd condensed = whole.topLeftCorner(size, size);
  if (const Eigen::Index count = whole.rows() - size; count > 0) {
    coupling = whole.bottomLeftCorner(count, size);
    slopes.compute(whole.bottomRightCorner(count, count));
    if (slopes.info() != Eigen::Success) refuse_conditioning();
    for (Eigen::Index column = 0; column < size; ++column)
      condensed.col(column) += coupling.transpose() * slopes_at(Eigen::VectorXd::Unit(size, column));
  }
  Eigen::Index next = 0;
  for (const Storey& storey : building.storeys)
    for (const double square : {1.0, 1.0, std::pow(storey.radius_of_gyration, 2)})
      root_mass[next++] = std::sqrt(storey.mass * square);
  const Eigen::VectorXd inverse = root_mass.cwiseInverse();
  scaled = inverse.asDiagonal() * condensed * inverse.asDiagonal();
}

Eigen::VectorXd Assembly::slopes_at(const Eigen::VectorXd& floors) const {
  if (coupling.rows() == 0) return {};
  const Eigen::VectorXd moments = coupling * floors;
  return -slopes.solve(moments);
}

void refuse_conditioning() {
  throw InputError(
      "the building's stiffnesses or masses are too far apart to compute with; check their units, and make a "
      "part that stands for something rigid no more than a million times as stiff as the rest");
}

}  // namespace eccentra
