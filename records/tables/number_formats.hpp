#pragma once

// What a workbook's number formats make of a cell's number.

#include <string>
#include <string_view>

namespace eccentra {

enum class NumberFormat { plain, percent, date, time };

/// Of a format that a workbook knows by its number alone.
NumberFormat built_in_format(int id);

/// Of a format's code, such as "0.00%" or "yyyy-mm-dd".
NumberFormat coded_format(std::string_view code);

/// The cell as a table of text would have it: "5%", "1995-01-17", or a time in seconds.
/// @param from_1904  Whether the workbook counts days from that year.
std::string formatted(std::string_view stored, NumberFormat format, bool from_1904);

}  // namespace eccentra
