#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

enum class Dimension { acceleration, velocity, displacement, counts };

struct Unit {
  Dimension dimension = Dimension::acceleration;
  double to_si = 1;  ///< The size of the unit in m/s^2, m/s or m.

  bool operator==(const Unit&) const = default;
};

std::string name_of(Dimension dimension);

/// The unit that is the whole of `text`, in any usual spelling: "g", "gal", "cm/s²", "M/S**2", "in/sec/sec".
std::optional<Unit> parse_unit(std::string_view text);

/// The unit with which `text` starts.
std::optional<Unit> leading_unit(std::string_view text);

/// The units that a title or a sentence names. One that follows a number, as in "peak 0.3 g" or
/// "in 0.01 g", is left out: it does not say what the samples are in.
std::vector<Unit> units_named_in(std::string_view text);

}  // namespace eccentra
