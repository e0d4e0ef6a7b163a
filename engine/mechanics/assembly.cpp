#include "engine/mechanics/assembly.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <cmath>
#include <map>
#include <optional>

#include "engine/mechanics/given_modes.hpp"
#include "kernels/inelastic/frame_equations.hpp"
#include "records/record.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

Eigen::SparseMatrix<double> network_stiffness(const SpringNetwork& network, Eigen::Index unknowns) {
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
  Eigen::SparseMatrix<double> strain(rows, unknowns);
  strain.setFromTriplets(entries.begin(), entries.end());
  return strain.transpose() * strain;
}

/// Each frame's drift in each storey, for a unit of each of a network's unknowns.
Eigen::SparseMatrix<double> frame_sways(const Building& building, const Framework& framework,
                                        std::size_t unknowns) {
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::Index row = 0;
  for (std::size_t s = 0; s < building.storeys.size(); ++s)
    for (const Gauge& line : framework.lines) {
      for (const Spring::Term& term : storey_spring(building, s, 1, line).stretch)
        entries.emplace_back(row, term.unknown, term.factor);
      ++row;
    }
  Eigen::SparseMatrix<double> sways(row, static_cast<Eigen::Index>(unknowns));
  sways.setFromTriplets(entries.begin(), entries.end());
  return sways;
}

/// The floors' stiffness with any P-delta, unless that topples the building, which is refused elsewhere.
Eigen::MatrixXd leaning_stiffness(const Building& building, const Eigen::MatrixXd& upright) {
  Eigen::MatrixXd found = upright;
  for (std::size_t floor = 0; building.p_delta && floor < building.storeys.size(); ++floor) {
    const Storey& own = building.storeys[floor];
    for (std::size_t s = building.is_isolated() ? 1 : 0; s <= floor; ++s)
      for (const Gauge& gauge :
           {Gauge{own.mass_centre, {1, 0}}, {own.mass_centre, {0, 1}}, {.turn = own.radius_of_gyration}})
        storey_spring(building, s, -gravity * own.mass / building.storeys[s].height, gauge).add_to(found);
  }
  return found.llt().info() == Eigen::Success ? found : upright;
}

/// Each member's end moments and tension under the loads on the beams; empty if there are none.
Eigen::VectorXd forces_at_rest(const Building& building, const Assembly& assembly,
                               const FrameEquations& equations, const Eigen::MatrixXd& condensed) {
  const std::vector<FrameMember>& members = assembly.framework.frames.members;
  Eigen::VectorXd sagging =
      Eigen::VectorXd::Zero(assembly.frame_strains.rows());  // of simply supported beams
  Eigen::VectorXd loads = Eigen::VectorXd::Zero(assembly.frame_strains.cols());
  for (std::size_t m = 0; m < members.size(); ++m) {
    const double weight = assembly.framework.section(building, m).load * members[m].length;
    for (const std::size_t end : {0, 1}) {
      sagging[static_cast<Eigen::Index>(3 * m + end)] =
          (end == 0 ? 1 : -1) * weight * members[m].length / (4 * members[m].bending);
      if (const Eigen::Index lift = equations.lifts[m][end]; lift >= 0)
        loads[loads.size() - equations.strain.cols() + lift] -= weight / 2;
    }
  }
  if (sagging.isZero(0)) return {};
  loads += assembly.frame_strains.transpose() * (assembly.frame_stiffness * sagging);
  const Eigen::VectorXd held = assembly.slopes.solve(loads.tail(assembly.coupling.rows()));
  Eigen::VectorXd moved =
      assembly.with_slopes(leaning_stiffness(building, condensed)
                               .ldlt()
                               .solve(loads.head(condensed.rows()) - assembly.coupling.transpose() * held));
  moved.tail(held.size()) += held;
  return assembly.frame_stiffness * (assembly.frame_strains * moved - sagging);
}

void keep_forces_at_rest(const Building& building, const Eigen::VectorXd& forces, Framework& framework) {
  std::vector<FrameMember>& members = framework.frames.members;
  std::map<std::array<std::size_t, 3>, double> borne;  // by each joint: its storey, frame and post
  for (std::size_t m = members.size(); m-- > 0;) {
    FrameMember& member = members[m];
    const FrameSection& section = framework.section(building, m);
    const auto moments = forces.segment<2>(static_cast<Eigen::Index>(3 * m));
    member.carried = member.is_column() ? borne[{member.storey, member.frame, member.posts[0]}]
                                        : section.load * member.length / 2;
    if (member.is_column()) borne[{member.storey - 1, member.frame, member.posts[0]}] += member.carried;
    for (const Eigen::Index end : {0, 1}) {
      member.ends[end].gravity = moments[end];
      if (!member.is_column())
        borne[{member.storey, member.frame, member.posts[end]}] +=
            member.carried + (end == 0 ? -1 : 1) * moments.sum() / member.length;
    }
  }
}

void refuse_yield_at_rest(const Building& building, const Framework& framework) {
  for (std::size_t m = 0; m < framework.sources.size(); ++m)
    for (const std::size_t end : {0, 1}) {
      const double moment = std::abs(framework.frames.members[m].ends[end].gravity);
      if (const double strength = framework.section(building, m).strength; strength > 0 && moment >= strength)
        throw InputError(
            fmt::format("gravity alone yields {}: the moment at its {} end is {:.3g} times its strength; "
                        "strengthen it, or lessen the "
                        "loads on the beams",
                        framework.name(building, m), framework.end_name(m, end), moment / strength));
    }
}

}  // namespace

Eigen::VectorXd root_masses(const std::vector<Storey>& storeys) {
  Eigen::VectorXd roots(floor_unknowns * storeys.size());
  Eigen::Index next = 0;
  for (const Storey& storey : storeys)
    for (const double square : {1.0, 1.0, std::pow(storey.radius_of_gyration, 2)})
      roots[next++] = std::sqrt(storey.mass * square);
  return roots;
}

Assembly::Assembly(const Building& building)
    : network(spring_network(building)), framework(building), root_mass(root_masses(building.storeys)) {
  std::optional<FrameEquations> equations;
  if (!framework.lines.empty()) equations.emplace(framework.frames);
  Eigen::SparseMatrix<double> whole = network_stiffness(
      network, static_cast<Eigen::Index>(network.unknowns) + (equations ? equations->joints() : 0));
  if (equations) {
    frame_strains = equations->strain_in(frame_sways(building, framework, network.unknowns));
    frame_stiffness = equations->stiffness;
    whole += Eigen::SparseMatrix<double>(frame_strains.transpose() * frame_stiffness * frame_strains);
  }
  const Eigen::Index size = root_mass.size();
  Eigen::MatrixXd condensed = whole.topLeftCorner(size, size);
  if (const Eigen::Index count = whole.rows() - size; count > 0) {
    coupling = whole.bottomLeftCorner(count, size);
    slopes.compute(whole.bottomRightCorner(count, count));
    if (slopes.info() != Eigen::Success) refuse_conditioning();
    for (Eigen::Index column = 0; column < size; ++column)
      condensed.col(column) += coupling.transpose() * slopes_at(Eigen::VectorXd::Unit(size, column));
  }
  if (building.given_modes) {
    condensed = Eigen::MatrixXd::Map(building.given_modes->stiffness(building.storeys).data(), size, size);
    unknown_modes = size - std::ssize(building.given_modes->modes());
  }
  const Eigen::VectorXd inverse = root_mass.cwiseInverse();
  scaled = inverse.asDiagonal() * condensed * inverse.asDiagonal();
  if (!equations) return;
  if (const Eigen::VectorXd forces = forces_at_rest(building, *this, *equations, condensed);
      forces.size() > 0)
    keep_forces_at_rest(building, forces, framework);
  refuse_yield_at_rest(building, framework);
}

Eigen::VectorXd Assembly::with_slopes(const Eigen::VectorXd& floors) const {
  Eigen::VectorXd all(floors.size() + coupling.rows());
  all.head(floors.size()) = floors;
  all.tail(coupling.rows()) = slopes_at(floors);
  return all;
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
