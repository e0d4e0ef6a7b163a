#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/models/grid.hpp"

namespace eccentra {

/// The selected values of a model's axes other than the eccentricity and the frequency ratio: its aspect
/// ratios, angles, storeys and so on. A case is one value of each, numbered in row-major order. Samples are
/// never pooled across cases; the disc has just one.
struct Cases {
  Grid grid;

  std::size_t size() const { return grid.size(); }

  /// The number of consecutive cases that are storeys of one structure.
  std::size_t storeys() const { return grid.axes.empty() ? 1 : grid.storeys(); }

  /// "storeys 12, level 0.5": the values of those axes that have several.
  std::string text(std::size_t index, bool with_storey = true) const;
};

}  // namespace eccentra
