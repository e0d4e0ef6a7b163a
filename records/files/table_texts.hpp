#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "records/files/archive.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The text of a table that a user keeps: the file's own, or that of each sheet if it is a workbook.
/// @param name  The file, for messages.
/// @throws InputError if it cannot be read.
std::vector<ArchiveMember> table_texts(const std::filesystem::path& file, const std::string& name,
                                       const Warn& warn);

}  // namespace eccentra
