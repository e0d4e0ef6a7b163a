#pragma once

// What a column's title, or the sentences of a header, say of the quantity, the unit and the direction.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "records/units.hpp"

namespace eccentra {

enum class ColumnKind { unknown, time, counter, acceleration, velocity, displacement, spectrum };

struct ColumnTitle {
  ColumnKind kind = ColumnKind::unknown;
  std::optional<Unit> unit;
  bool unclear_unit = false;      ///< It may name a unit, but not clearly.
  std::optional<double> seconds;  ///< In the unit of a time column.
  std::string direction;

  bool informative() const { return kind != ColumnKind::unknown || !direction.empty(); }
};

ColumnTitle interpret_title(std::string_view text);

/// What sentences say of the samples as a whole. The direction is left empty.
ColumnTitle read_description(std::span<const std::string_view> lines);

/// The labels that sentences give to the channels, as in "components: E N Z" or "FN component".
std::vector<std::string> read_directions(std::span<const std::string_view> lines);

/// The quantity that the title of an agency's file names. A spectrum comes first, then acceleration.
ColumnKind quantity_named_in(std::string_view title);

}  // namespace eccentra
