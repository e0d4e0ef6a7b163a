#include "engine/mechanics/given_modes.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mechanics/assembly.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace given_modes {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A column of unit length for each mode, in unknowns times the roots of their masses.
MatrixXd unit_shapes(const VectorXd& roots, const std::vector<NaturalMode>& modes) {
  MatrixXd shapes(roots.size(), modes.size());
  for (Index m = 0; m < shapes.cols(); ++m)
    shapes.col(m) = roots.cwiseProduct(VectorXd::Map(modes[m].shape.data(), roots.size())).normalized();
  return shapes;
}

using Forces = Eigen::Map<const MatrixXd>;

Forces viewed(const std::vector<double>& forces, std::size_t modes) {
  return {forces.data(), static_cast<Index>(forces.size() / modes), static_cast<Index>(modes)};
}

/// The torque about `centre` of the forces on one floor, in each mode.
VectorXd torques(const Forces& forces, std::size_t floor, const PlanVector& from, const PlanVector& centre) {
  const auto first = static_cast<Index>(floor_unknowns * floor);
  const PlanVector arm = offset(centre, from);
  return forces.row(first + 2) + arm[along_x] * forces.row(first + 1) - arm[along_y] * forces.row(first);
}

}  // namespace given_modes
}  // namespace

ModalOverlap largest_overlap(const std::vector<Storey>& storeys, const std::vector<NaturalMode>& modes) {
  const Eigen::MatrixXd shapes = given_modes::unit_shapes(root_masses(storeys), modes);
  ModalOverlap largest;
  for (std::size_t m = 0; m < modes.size(); ++m)
    for (std::size_t slower = 0; slower < m; ++slower)
      if (const double cosine = std::abs(
              shapes.col(static_cast<Eigen::Index>(m)).dot(shapes.col(static_cast<Eigen::Index>(slower))));
          cosine > largest.cosine)
        largest = {{slower, m}, cosine};
  return largest;
}

GivenModes::GivenModes(const std::vector<Storey>& storeys, std::vector<NaturalMode> modes)
    : floors_(storeys), modes_(std::move(modes)) {
  using namespace given_modes;
  const VectorXd roots = root_masses(storeys);
  MatrixXd shapes = unit_shapes(roots, modes_);
  for (Index m = 0; m < shapes.cols(); ++m) {
    for (Index slower = 0; slower < m; ++slower)
      shapes.col(m) -= shapes.col(slower).dot(shapes.col(m)) * shapes.col(slower);
    shapes.col(m).normalize();
    NaturalMode& mode = modes_[m];
    mode.participation = {};
    for (Index i = 0; i < roots.size(); ++i) {
      mode.shape[i] = shapes(i, m) / roots[i];
      forces_.push_back(mode.frequency * shapes(i, m) * roots[i]);
      if (i % 3 < 2) mode.participation[i % 3] += shapes(i, m) * roots[i];
    }
  }
}

std::vector<double> GivenModes::stiffness(const std::vector<Storey>& storeys) const {
  if (!std::ranges::equal(storeys, floors_, [](const Storey& now, const Storey& then) {
        return now.mass_centre == then.mass_centre && now.mass == then.mass &&
               now.radius_of_gyration == then.radius_of_gyration;
      }))
    require_all("moving the masses");
  const auto given = given_modes::viewed(forces_, modes_.size());
  Eigen::MatrixXd forces = given;
  for (std::size_t s = 0; s < floors_.size(); ++s)
    forces.row(static_cast<Eigen::Index>(floor_unknowns * s + rotation_unknown)) =
        given_modes::torques(given, s, floors_[s].mass_centre, storeys[s].mass_centre);
  const Eigen::MatrixXd product = forces * forces.transpose();
  return {product.data(), product.data() + product.size()};
}

StoreyStiffness GivenModes::storey_stiffness(std::size_t storey) const {
  if (!complete()) return {{NAN, NAN}, NAN};
  const PlanVector& centre = floors_[storey].mass_centre;
  const auto forces = given_modes::viewed(forces_, modes_.size());
  Eigen::VectorXd x = Eigen::VectorXd::Zero(forces.cols());
  Eigen::VectorXd y = x;
  Eigen::VectorXd turn = x;
  for (std::size_t s = storey; s < floors_.size(); ++s) {
    x += forces.row(static_cast<Eigen::Index>(floor_unknowns * s + along_x));
    y += forces.row(static_cast<Eigen::Index>(floor_unknowns * s + along_y));
    turn += given_modes::torques(forces, s, floors_[s].mass_centre, centre);
  }
  const double determinant = x.dot(x) * y.dot(y) - x.dot(y) * x.dot(y);
  const PlanVector arm{(x.dot(x) * y.dot(turn) - x.dot(y) * x.dot(turn)) / determinant,
                       (x.dot(y) * y.dot(turn) - y.dot(y) * x.dot(turn)) / determinant};
  return {{centre[0] + arm[0], centre[1] + arm[1]}, (turn - arm[0] * y + arm[1] * x).squaredNorm()};
}

void GivenModes::require_all(const std::string& what) const {
  if (complete()) return;
  throw InputError(fmt::format(
      "{} needs the building's whole stiffness, and so all {} modes of its floors, but [modes] has only {}; "
      "export them all, which is three for each floor",
      what, floor_unknowns * floors_.size(), modes_.size()));
}

}  // namespace eccentra
