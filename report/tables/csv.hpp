#pragma once

#include <string>
#include <string_view>

namespace eccentra {

/// Text as one CSV cell. It is quoted where needed, and gets a leading apostrophe where a spreadsheet
/// would otherwise take it for a formula.
std::string csv_cell(std::string_view text);

}  // namespace eccentra
