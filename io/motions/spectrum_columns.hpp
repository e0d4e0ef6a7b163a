#pragma once

// What the title of a column says in a table of a response spectrum.

#include <optional>
#include <string>

namespace eccentra {

struct SpectrumColumn {
  enum class Kind { unknown, period, frequency, damping, acceleration, displacement, other };

  Kind kind = Kind::unknown;
  std::optional<double> unit;  ///< Its size in s, Hz, m/s^2 or m.
};

SpectrumColumn spectrum_column(const std::string& title);

}  // namespace eccentra
