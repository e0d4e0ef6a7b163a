#pragma once

#include <optional>
#include <string>

#include "records/formats/channel.hpp"

namespace eccentra {

struct StrippedTable {
  std::string text;  ///< Its lines keep their numbers.
  std::string note;  ///< Says what was dropped.
};

/// A table whose quoted titles have line breaks in them, with spaces in their place; nothing if it has none.
std::optional<std::string> with_titles_unwrapped(std::string_view text);

/// A table with titled columns of time and acceleration, less its columns of text, such as remarks; nothing
/// if it has none.
/// @throws InputError if time or acceleration is such a column.
std::optional<StrippedTable> without_text_columns(const FileContent& file);

/// A table of separated cells, less the remarks that a spreadsheet has to the right of its first rows;
/// nothing if it has none. Those rows would otherwise pass for a header.
std::optional<StrippedTable> without_side_notes(const FileContent& file);

}  // namespace eccentra
