#pragma once

#include <optional>

#include "records/formats/table/text_columns.hpp"

namespace eccentra {

/// A table of separated cells, less the remarks that a spreadsheet has to the right of its first rows;
/// nothing if it has none. Those rows would otherwise pass for a header.
std::optional<StrippedTable> without_side_notes(const FileContent& file);

}  // namespace eccentra
