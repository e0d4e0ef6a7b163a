#pragma once

#include <filesystem>

#include "records/files/selection.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Adds the files of a list in CSV or .xlsx: a column `file`, relative to the list, `recording`, `direction`,
/// and a column for each option that is set file by file. An empty cell keeps the value in `defaults`.
/// @throws InputError naming the list and the line.
void select_listed(RecordSelection& selection, const std::filesystem::path& list, const ReadOptions& defaults,
                   const Warn& warn = {});

}  // namespace eccentra
