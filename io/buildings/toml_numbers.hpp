#pragma once

// The kinds of number that a building file holds.

#include <string>
#include <vector>

#include "engine/mechanics/geometry.hpp"
#include "io/text/toml_value.hpp"

namespace eccentra {

/// Each throws InputError at the value's line. `what` starts the message: "the mass of storey 3".
double positive_number(const TomlValue& value, const std::string& what);
double non_negative_number(const TomlValue& value, const std::string& what);

/// [x, y]
PlanVector number_pair(const TomlValue& value, const std::string& what);

std::vector<double> number_list(const TomlValue& value);

}  // namespace eccentra
