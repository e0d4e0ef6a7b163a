#pragma once

// The samples among the cells of a spreadsheet, which may also hold remarks, columns of text and columns of
// unequal length.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "records/formats/channel.hpp"

namespace eccentra {

struct SampleCells {
  std::string text;  ///< With nothing but a full block of numbers between header and footer. Its lines keep
                     ///< their numbers.
  std::vector<std::string> notes;    ///< They say what was dropped.
  std::vector<std::size_t> lengths;  ///< Of each column, before it was filled out; empty if all are full.
};

/// A table whose quoted titles have line breaks in them, with spaces in their place; nothing if it has none.
std::optional<std::string> with_titles_unwrapped(std::string_view text);

/// Nothing if the table has no cells, or they are a plain block already.
/// @param whole  Whether to look past first rows that are plain, which is slow.
/// @throws InputError naming a cell that is missing among the samples, or a column of time or acceleration
/// that holds no numbers.
std::optional<SampleCells> sample_cells(const FileContent& file, bool whole);

}  // namespace eccentra
