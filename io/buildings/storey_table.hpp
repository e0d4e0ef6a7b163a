#pragma once

#include <vector>

#include "engine/mechanics/building.hpp"
#include "io/text/toml_value.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The [[storey]] tables, with their repeats written out. No storey is a mechanism.
std::vector<Storey> read_storeys(const TomlValue& tables, const Warn& warn = {});

}  // namespace eccentra
