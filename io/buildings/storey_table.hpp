#pragma once

#include <vector>

#include "engine/buildings/building.hpp"
#include "io/campaign/toml_value.hpp"

namespace eccentra {

/// The [[storey]] tables, with their repeats written out. No storey is a mechanism.
std::vector<Storey> read_storeys(const TomlValue& tables);

}  // namespace eccentra
