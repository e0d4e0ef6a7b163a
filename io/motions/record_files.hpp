#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "records/record_set.hpp"

namespace eccentra {

enum class RecordFormat { csv, at2 };

/// The format that a name's extension asks for, if any.
std::optional<RecordFormat> record_format_of(const std::filesystem::path& file);

/// A plain word for the direction that reads back with the same orientation; empty if there is none.
std::string direction_word(const Record& record);

/// CSV holds time and acceleration in m/s^2, to the last bit. AT2 holds acceleration in g, to eight digits.
std::string record_text(const Record& record, RecordFormat format);

/// Writes the one record to `target` if that ends in .csv or .at2, else a file for each into that folder.
/// No file takes its name until all are written.
/// @return The files.
/// @throws InputError if one exists and `replace` is false, or if it is the source of a record.
std::vector<std::filesystem::path> write_records(const RecordSet& records,
                                                 const std::filesystem::path& target, RecordFormat format,
                                                 bool replace);

}  // namespace eccentra
