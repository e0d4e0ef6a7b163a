#pragma once

#include <optional>
#include <string_view>

#include "records/tables/rows.hpp"
#include "records/text/numbers.hpp"

namespace eccentra {

/// Whether a line holds numbers and nothing else, in some dialect.
bool is_numeric_line(std::string_view line);

/// The separator and decimal mark of the rows that start at `rows`.
/// @param titles   The line above them.
/// @param decimal  The mark, if the user gave it.
/// @throws InputError if the commas could be either.
Dialect detect_dialect(Lines rows, std::string_view titles, std::optional<char> decimal);

}  // namespace eccentra
