#pragma once

#include <map>
#include <string>
#include <vector>

namespace eccentra {

struct Sheet {
  std::string name;
  std::string text;  ///< A line for each row, with semicolons between the cells.
};

/// The sheets of an .xlsx workbook that are neither hidden nor empty, in order. Formulas give their last
/// values.
/// @param name   The workbook as messages show it.
/// @param parts  The content of its zip file, by path.
/// @throws InputError if it is damaged, or a formula has no stored value.
std::vector<Sheet> read_sheets(const std::string& name, const std::map<std::string, std::string>& parts);

}  // namespace eccentra
