#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "io/text/toml_value.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Checks the keys and values of the [records] table without looking at any file.
void check_records_table(const TomlValue& table);

/// The records that the table names: its suite, its files, its list, then its synthetic motions; or `arrays`.
/// @param base  The folder from which relative paths start.
std::shared_ptr<const RecordSet> open_records_table(const TomlValue& table, const std::filesystem::path& base,
                                                    std::vector<Record> arrays, const Warn& warn);

}  // namespace eccentra
