#pragma once

// The lines that give a table's columns their titles and units.

#include <cstddef>
#include <string>
#include <string_view>

#include "records/tables/rows.hpp"

namespace eccentra {

std::string_view without_comment_mark(std::string_view line);

/// Whether a line is only drawn across the table.
bool is_rule(std::string_view line);

/// Whether a cell holds a unit and nothing else, or is empty.
bool is_unit(const std::string& cell);

/// The titles in a line that need not be separated as the rows are; none unless some reading gives `count`.
Cells titles_apart(std::string_view line, std::size_t count);

}  // namespace eccentra
