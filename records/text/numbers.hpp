#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace eccentra {

/// How a file writes a row of numbers. Blanks always separate them, and so does a sign.
struct Dialect {
  char separator = ' ';  ///< Between cells: ',', ';', '|' or a tab; a space if there are no cells.
  char decimal = '.';
};

/// The finite number that is the whole of `text`, blanks apart. Fortran's D exponent is understood.
std::optional<double> to_number(std::string_view text, char decimal = '.');

/// The finite number with which `text` starts, after any blanks, colons and equals signs.
std::optional<double> leading_number(std::string_view text);

/// Appends the numbers of one line, NaN and infinity included.
/// @return A signature of which cells were filled; nothing, with `values` as it was, if the line holds
///         anything but numbers.
std::optional<std::uint64_t> append_row(std::string_view line, Dialect dialect, std::vector<double>& values);

/// Appends the numbers of a line of right-aligned fields, each `width` characters wide.
/// @return false, with `values` as it was, if the line is anything else.
bool append_fields(std::string_view line, std::size_t width, std::vector<double>& values);

/// The double nearest to `value` written with that many significant digits.
double round_to_digits(double value, int digits);

}  // namespace eccentra
