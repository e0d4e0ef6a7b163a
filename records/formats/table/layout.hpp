#pragma once

// How the numbers of a table are laid out: in columns, in rows, or running on from line to line.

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

}  // namespace eccentra
