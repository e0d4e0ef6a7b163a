#pragma once

#include <filesystem>

#include "io/text/toml_value.hpp"
#include "support/errors.hpp"
#include "support/options.hpp"

namespace eccentra {

/// The key under [model] that names files of the user's own provisions.
inline constexpr const char* provision_files_key = "provisions";

/// The options that stand for the provision that a [model] table names; none if it names none.
/// @param folder  Where the paths of provision files start.
/// @throws InputError if the provision is unknown, or the table also gives what the provision settles.
ModelOptions named_provision_options(const TomlValue& table, const std::filesystem::path& folder,
                                     const Warn& warn);

}  // namespace eccentra
