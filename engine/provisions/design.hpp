#pragma once

#include <optional>
#include <string>

#include "engine/provisions/provision.hpp"

namespace eccentra {

/// How a yielding building's elements get their strength: a provision shares it out, and may be scaled.
struct Design : Provision {
  bool equal_strength = false;             ///< Each row's total is brought to the symmetric building's.
  std::optional<Formula> strength_factor;  ///< On every element, after that.
};

/// "eurocode-8 (with accidental eccentricity)"
std::string design_words(const Design& design);

}  // namespace eccentra
