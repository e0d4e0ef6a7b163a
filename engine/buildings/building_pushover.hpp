#pragma once

// A user's building pushed over by lateral loads of a fixed pattern.

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/buildings/storey_springs.hpp"
#include "engine/mechanics/pushover.hpp"

namespace eccentra {

struct PushedBuilding {
  /// Displacements are the roof's, along the axis of the loads.
  struct Point {
    double base_shear = 0;    ///< The sum of the loads [N].
    double displacement = 0;  ///< Of the mass centre [m].
    double rotation = 0;
    std::array<double, 2> edges{};  ///< West and east, or south and north [m].
    double ductility = 0;           ///< The largest of any spring.
    double drift_ratio = 0;         ///< The largest of any edge.
    std::size_t storey = 0;         ///< Which has that drift, from 0.
  };

  std::size_t axis = along_y;
  std::vector<FloorLoad> loads;  ///< For a base shear of magnitude 1.
  std::vector<Point> points;     ///< From rest.
  PushoverEnd end = PushoverEnd::far_enough;
  std::optional<std::size_t> first_yield;  ///< A position among the points.
  std::size_t greatest = 0;                ///< The first with the greatest base shear.
  double period_based_ductility = 0;       ///< Not finite if the curve does not tell.
  std::vector<double> ductility;           ///< Each spring's largest.
};

/// Loads along an axis at the mass centres, each in proportion to its floor's mass.
std::vector<FloorLoad> uniform_loads(const Building& building, std::size_t axis);

/// The same times the floor's sway in the elastic mode that has most mass along the axis.
std::vector<FloorLoad> modal_loads(const Structure& structure, std::size_t axis);

/// @param loads         Their forces along the axis must not sum to 0.
/// @param sense         1 or -1: that of the base shear.
/// @param eccentricity  Moves each load towards higher x or y by this share of its floor's side.
PushedBuilding push_building(const StoreySprings& building, std::vector<FloorLoad> loads, std::size_t axis,
                             double sense, double eccentricity, double most_ductility);

}  // namespace eccentra
