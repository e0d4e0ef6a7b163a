#pragma once

#include <cstddef>
#include <vector>

#include "engine/mechanics/quantity.hpp"

namespace eccentra {

struct Axis {
  Quantity quantity;
  std::vector<double> values;  ///< Distinct, in the user's order.

  bool operator==(const Axis&) const = default;
};

/// The systems of a campaign: every combination of the axes' values, numbered in row-major order.
/// Damping is always the first axis and period the second; the model declares the rest.
struct Grid {
  std::vector<Axis> axes;

  const std::vector<double>& dampings() const { return axes.at(0).values; }
  const std::vector<double>& periods() const { return axes.at(1).values; }

  /// The number of systems; SIZE_MAX if that overflows.
  std::size_t size() const;

  /// The number of systems that share one damping and one period.
  std::size_t slice_size() const { return size() / (dampings().size() * periods().size()); }

  /// The number of consecutive systems that are storeys of one structure, and so make one analysis.
  std::size_t storeys() const;

  /// The grid of each axis's lowest and highest value, with every design.
  Grid corners() const;

  /// Sets `values` to each axis's value at system `index`.
  void point(std::size_t index, std::vector<double>& values) const;

  bool operator==(const Grid&) const = default;
};

}  // namespace eccentra
