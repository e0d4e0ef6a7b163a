#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/formats/table/numeric_table.hpp"
#include "records/units.hpp"

namespace eccentra {

enum class ColumnKind { unknown, time, counter, acceleration, velocity, displacement, spectrum };

/// What the title of one column says.
struct ColumnTitle {
  ColumnKind kind = ColumnKind::unknown;
  std::optional<Unit> unit;
  bool unclear_unit = false;      ///< It has a bracket that may hold a unit, but not a known one.
  std::optional<double> seconds;  ///< In the unit of a time column.
  std::string direction;
};

/// What the text above a table says.
struct TableHeader {
  std::vector<ColumnTitle> titles;  ///< One for each column, or none.
  ColumnTitle whole;                ///< What it says of the samples as a whole.
  std::optional<double> dt;         ///< [s]
  std::optional<double> count;
};

TableHeader interpret_header(const NumericTable& table);

}  // namespace eccentra
