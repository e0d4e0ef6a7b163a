#include "engine/models/axes.hpp"

#include "engine/models/axis_table.hpp"

namespace eccentra {

std::span<const AxisDeclaration> axis_declarations() { return axis_rows::all; }

const AxisDeclaration& declaration_of(const Quantity& axis) {
  static constexpr AxisDeclaration undeclared{"", "", Role::building};
  const std::size_t row = axis_row(axis.name);
  return row < axis_rows::all.size() ? axis_rows::all[row] : undeclared;
}

}  // namespace eccentra
