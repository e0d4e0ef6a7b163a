#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace eccentra {

struct Sheet {
  std::string name;
  std::string text;                ///< A line for each row, with semicolons between the cells.
  std::vector<std::string> notes;  ///< What its user should know.
};

/// The sheets of an .xlsx workbook that are neither hidden nor empty, in order. Formulas give their last
/// values, and a cell that is merged down gives its value to each of its rows.
/// @param name   The workbook as messages show it.
/// @param parts  The content of its zip file, by path in lower case.
/// @return Nothing if the parts are those of another kind of document.
/// @throws InputError if it is damaged, or a formula has no stored value.
std::optional<std::vector<Sheet>> read_sheets(const std::string& name,
                                              const std::map<std::string, std::string>& parts);

}  // namespace eccentra
