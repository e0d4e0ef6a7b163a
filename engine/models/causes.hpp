#pragma once

// The causes of accidental torsion at a point of a grid: a base that turns, and random draws of the building.

#include <cstdint>
#include <functional>

#include "engine/mechanics/base_motion.hpp"
#include "engine/mechanics/layout.hpp"
#include "engine/mechanics/stack.hpp"
#include "engine/models/family.hpp"
#include "engine/models/grid_point.hpp"

namespace eccentra {

/// @throws InputError if the axes and the options of these causes contradict each other.
void validate_causes(const FamilySetup& setup);

/// Its `frequency` is left for the caller.
BaseShaking base_at(const GridPoint& point, const FamilyOptions& options);

/// The random numbers of one realisation. They form a Latin hypercube: over the realisations, each variable
/// falls once in each of as many equally likely ranges. They depend on nothing but the seed and that count.
class Realisation {
 public:
  /// A point in no draw gives the building as it was designed.
  Realisation(const GridPoint& point, const FamilyOptions& options);

  /// Shares of the width and of the depth, with the point's own shifts.
  PlanVector mass_shift() const;
  /// A lognormal factor with a mean of 1 on each element that acts along `axis`; scaled, if totals are kept.
  /// @param designed  In proportion to the elements' own stiffnesses, or strengths.
  std::vector<double> stiffnesses(std::size_t storey, std::size_t axis,
                                  std::span<const double> designed) const;
  std::vector<double> strengths(std::size_t storey, std::size_t axis, std::span<const double> designed) const;

  /// The storey with its mass where it really is.
  StackedStorey with_mass(StackedStorey storey) const;
  /// And with its real stiffnesses.
  StackedStorey as_built(const StackedStorey& storey, std::size_t index) const;
  Stack as_built(Stack stack) const;

  const Scatter& scatter() const { return scatter_; }

 private:
  double normal(std::uint64_t variable) const;
  std::vector<double> factors(double variation, std::uint64_t row, std::span<const double> designed) const;

  const FamilyOptions& options_;
  Scatter scatter_;
  std::uint64_t number_;  ///< From 1; 0 for none.
  PlanVector shift_;
};

/// @param storey_of  The ground storey at a point, as it was designed.
/// @throws InputError naming the draw, if one puts a mass centre off its floor.
void validate_draws(const Grid& grid, const FamilyOptions& options,
                    const std::function<RectangularStorey(const GridPoint&)>& storey_of);

/// The corners of a grid at one damping and one period, each in every draw. It has no axes if the grid has
/// no draws.
Grid drawn_corners(const Grid& grid);

}  // namespace eccentra
