#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/models/axis_table.hpp"
#include "engine/models/grid.hpp"

namespace eccentra {

/// One point of a grid, read by the names of its axes.
class GridPoint {
 public:
  /// A name that is not declared does not compile.
  struct Name {
    consteval Name(const char* name) : row(axis_row(name)) { static_cast<void>(axis_rows::all.at(row)); }
    std::size_t row;
  };

  /// @param grid  Must outlive this.
  GridPoint(const Grid& grid, std::size_t index) : axes_(grid.axes.size()) {
    for (std::size_t a = axes_.size(); a-- > 0; index /= grid.axes[a].values.size()) {
      const std::size_t row = axis_row(grid.axes[a].quantity.name);
      axes_[a] = {&grid.axes[a].values, index % grid.axes[a].values.size(), row};
      values_[row] = axes_[a].value();
    }
  }

  /// Its fallback if the grid lacks the axis.
  double operator[](Name name) const { return values_[name.row].value_or(axis_rows::all[name.row].fallback); }

  /// Absent if the grid lacks the axis.
  std::optional<double> given(std::string_view name) const { return values_[axis_row(name)]; }

  /// The same point as it was designed, in no random draw.
  GridPoint undrawn() const {
    GridPoint point = *this;
    point.values_[Name("realisation").row].reset();
    return point;
  }

  /// Moves on to the next index.
  void next() {
    for (std::size_t a = axes_.size(); a-- > 0;) {
      Along& axis = axes_[a];
      if (++axis.position == axis.values->size()) axis.position = 0;
      values_[axis.row] = axis.value();
      if (axis.position > 0) return;
    }
  }

  /// The values of the axes that are `felt`. Whatever feels only those is the same where they are.
  template <class Felt>
  std::vector<double> key(const Felt& felt) const {
    std::vector<double> values;
    for (const Along& axis : axes_)
      if (axis.row < axis_rows::all.size() && felt(axis_rows::all[axis.row])) values.push_back(axis.value());
    return values;
  }

 private:
  struct Along {
    const std::vector<double>* values;
    std::size_t position;
    std::size_t row;

    double value() const { return (*values)[position]; }
  };

  std::vector<Along> axes_;
  std::array<std::optional<double>, axis_rows::all.size() + 1> values_;
};

}  // namespace eccentra
