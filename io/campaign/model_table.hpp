#pragma once

#include <filesystem>
#include <memory>

#include "engine/models/model.hpp"
#include "io/text/toml_value.hpp"

namespace eccentra {

/// The [model] table: a kind and its options. The keys of the [grid] table choose its optional axes.
std::shared_ptr<const Model> read_model(const TomlValue& table, const TomlValue& grid,
                                        const std::filesystem::path& folder, const Warn& warn);

}  // namespace eccentra
