#pragma once

#include <filesystem>

#include "io/campaign/toml_value.hpp"
#include "records/files/selection.hpp"

namespace eccentra {

/// Checks the keys and values of the [records] table without looking at any file.
void check_records_table(const TomlValue& table);

/// The records that the table names: its suite, its files, its list, then its synthetic motions.
/// @param base  The folder from which relative paths start.
RecordSelection select_records(const TomlValue& table, const std::filesystem::path& base);

}  // namespace eccentra
