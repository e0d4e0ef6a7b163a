#pragma once

#include "engine/models/model.hpp"
#include "io/text/toml_value.hpp"

namespace eccentra {

/// The [grid] table: for each of the model's axes a number, a list or a range.
Grid read_grid(const TomlValue& table, const Model& model, const Warn& warn);

}  // namespace eccentra
