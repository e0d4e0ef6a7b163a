#pragma once

// How the numbers of a table are laid out: in columns, in rows, or running on from line to line.

#include <optional>

#include "records/formats/channel.hpp"
#include "records/formats/table/titles.hpp"

namespace eccentra {

/// Whether nearly every row exceeds the one before in that column, as no ground motion does.
bool column_rises(const NumericTable& table, std::size_t column);

/// Whether each row is one more than the one before in that column.
bool counts_rows(const NumericTable& table, std::size_t column);

bool same_columns(const NumericTable& table, std::size_t one, std::size_t other);

/// Rearranges a table to have a row for each sample, and gives every column a title.
/// @throws InputError if the layout is unclear, or the samples are not as many as the header states.
void arrange(const FileContent& file, NumericTable& table, TableHeader& header);

struct SizeLines {
  std::optional<double> count;
  std::optional<double> step;  ///< [s]
  bool preceded = false;       ///< By other numbers, such as the place of the station.
};

/// Moves past the first one or two lines of numbers if they only count the samples below them, and perhaps
/// give their step, in either order. A few other lines of numbers may stand above such a count.
/// @throws InputError if the first value seems to be such a count, but another number of samples follows.
SizeLines take_size_lines(const FileContent& file, Lines& lines);

}  // namespace eccentra
