#pragma once

// How strong each element is. A strength factor is an element's strength over its share, by stiffness, of the
// symmetric building's; so it is also its yield deformation over that building's.

#include <array>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/mechanics/layout.hpp"
#include "engine/provisions/design.hpp"

namespace eccentra {

/// No element is designed for less than this factor, however far torsion relieves it.
inline constexpr double least_strength_factor = 0.01;

/// The factors that keep the total, and put the centre of strength `eccentricity` half-widths from the mass
/// centre, towards the stiff edge.
/// @throws InputError if that is not between the outer elements.
std::vector<double> factors_for_strength_eccentricity(const RectangularStorey& storey, const ElementRow& row,
                                                      double eccentricity);

/// The eccentricities [radii] that the flexible side and the stiff side are designed for, with the accidental
/// part. That of a side which the provision is silent on is 0.
std::array<double, 2> side_eccentricities(const Provision& provision, const BuildingPoint& point);

/// Designs elements to a family's designs. Safe to share among threads.
class StrengthDesign {
 public:
  explicit StrengthDesign(std::vector<Design> designs) : designs_(std::move(designs)) {}

  bool wanted() const { return !designs_.empty(); }

  /// Each element takes the largest force that the provision's load cases give it, under a shear along its
  /// row. A side that the provision is silent on gets no relief. All factors are 1 if no design is wanted.
  /// @param design     Its number, from 1.
  /// @param direction  along_y for the main row, or along_x.
  /// @param period     The uncoupled one along y [s].
  /// @param section    The storey as it is seen along that direction.
  /// @throws InputError if a formula is not finite, or a strength_factor is out of range.
  std::vector<double> factors(std::size_t design, const RectangularStorey& storey, const ElementRow& row,
                              std::size_t direction, double period, const Section& section) const;

 private:
  std::vector<Design> designs_;
  mutable std::mutex mutex_;
};

}  // namespace eccentra
