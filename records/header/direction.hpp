#pragma once

// What the label of a channel says of its direction.

#include <optional>
#include <string_view>

#include "records/record.hpp"

namespace eccentra {

struct Direction {
  Orientation orientation = Orientation::unknown;
  std::optional<double> azimuth;  ///< Of the positive sense [degrees clockwise from north].
  /// For a horizontal that is named by its place in a couple, such as L and T or H1 and H2: the couple.
  std::string_view couple;
  int place = 0;  ///< In that couple: 1 or 2.
};

/// Understands labels such as "090", "S16W", "N-S", "Oeste", "HNZ", "H1" and "DWN".
Direction parse_direction(std::string_view label);

inline Orientation orientation_of(std::string_view label) { return parse_direction(label).orientation; }
inline bool is_direction(std::string_view label) { return orientation_of(label) != Orientation::unknown; }
inline std::optional<double> azimuth_of(std::string_view label) { return parse_direction(label).azimuth; }

/// The azimuth that a record's file gives, in a field of its own or by the label.
inline std::optional<double> azimuth_of(const Record& record) {
  return record.azimuth ? record.azimuth : azimuth_of(record.direction);
}

/// How far two azimuths are from a right angle [degrees].
double skew_between(double one, double other);

/// The largest skew [degrees] that the two horizontals of one instrument are given.
inline constexpr double largest_skew = 10;

}  // namespace eccentra
