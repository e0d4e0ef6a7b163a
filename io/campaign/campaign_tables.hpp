#pragma once

// The tables of a campaign file.

#include <filesystem>
#include <memory>
#include <vector>

#include "engine/models/family.hpp"
#include "io/text/toml_value.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The [model] table, with [collapse] and [uncertainty]: a kind and its options. The keys of the [grid] table
/// choose its optional axes.
std::shared_ptr<const Family> read_family(const TomlValue& root, const std::filesystem::path& folder,
                                          const Warn& warn);

/// The options of the design, or of the list of designs, in a [model] table.
ModelOptions read_design_keys(const TomlValue& model, const std::filesystem::path& folder, const Warn& warn);

/// The key under [model] that names files of the user's own provisions.
inline constexpr const char* provision_files_key = "provisions";

/// Checks a value where its line is known, and keeps its spelling.
void take_option(const TomlValue& value, const OptionDeclaration& option, ModelOptions& options);

/// The [grid] table: for each of the model's axes a number, a list or a range.
Grid read_grid(const TomlValue& table, const Family& family, const Warn& warn);

/// Checks the keys and values of the [records] table without looking at any file.
void check_records_table(const TomlValue& table);

/// The records that the table names: its suite, its files, its list, then its synthetic motions; or `arrays`.
/// @param base  The folder from which relative paths start.
std::shared_ptr<const RecordSet> open_records_table(const TomlValue& table, const std::filesystem::path& base,
                                                    std::vector<Record> arrays, const Warn& warn);

/// Checks the [rotation] table without looking at any file.
void check_rotation_table(const TomlValue& table, const TomlValue& records);

/// The motions, each with its rotation from that table or from `arrays`.
std::shared_ptr<const RecordSet> open_rotations(std::shared_ptr<const RecordSet> motions,
                                                const TomlValue& root, const std::filesystem::path& base,
                                                std::vector<Record> arrays, const Warn& warn);

}  // namespace eccentra
