#pragma once

#include <string>

#include "engine/mechanics/building.hpp"
#include "io/text/toml_value.hpp"

namespace eccentra {

/// Adds the elements of one [[storey.element]] table, one for each of its positions, to a storey that has its
/// height.
/// @param of_storey  " of storey 3", for messages.
void read_elements(const TomlValue& table, const std::string& of_storey, Storey& storey);

}  // namespace eccentra
