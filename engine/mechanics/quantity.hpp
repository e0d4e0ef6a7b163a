#pragma once

#include <string>

namespace eccentra {

/// The name and meaning of an axis or of a stored variable.
struct Quantity {
  std::string name;
  std::string units;  ///< "1" for a pure number.
  std::string description;

  bool operator==(const Quantity&) const = default;
};

}  // namespace eccentra
