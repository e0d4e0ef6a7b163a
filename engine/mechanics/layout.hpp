#pragma once

// Where a storey's resisting elements stand, and how they share its stiffness.

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/mechanics/rectangle.hpp"

namespace eccentra {

/// The elements that act in one direction, from the stiff side to the flexible one.
struct ElementRow {
  std::vector<double> position;   ///< Across that direction, in half-widths from the middle of the plan.
  std::vector<double> stiffness;  ///< Shares of the row's.
};

struct ElementLayout {
  ElementRow along;   ///< Acting along y.
  ElementRow across;  ///< Acting along x; it may be empty.
};

/// Evenly spaced rows, centred on the plan, with exactly the storey's centre of stiffness and torsional
/// stiffness. They spread as far as that takes, which is beyond the floor if it is torsionally very stiff.
/// The rows share the torsional stiffness as they would if both ran from edge to edge of a symmetric plan.
ElementLayout element_layout(const RectangularStorey& storey, std::size_t along, std::size_t across);

/// Shares of a total that have their centroid at `centre`: the row's stiffnesses, each raised over the one
/// before by the same factor. Absent unless `centre` lies well between the outer elements.
std::optional<std::vector<double>> shares_centred_at(const ElementRow& row, double centre);

}  // namespace eccentra
