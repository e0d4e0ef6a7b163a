#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/formats/table/numeric_table.hpp"
#include "records/header/description.hpp"

namespace eccentra {

/// What the text above a table says.
struct TableHeader {
  std::vector<ColumnTitle> titles;  ///< One for each column, or none.
  ColumnTitle whole;                ///< What it says of the samples as a whole.
  std::optional<double> dt;         ///< [s]
  std::optional<double> count;
  std::vector<std::string> directions;  ///< Of the channels, where a sentence gives them.
};

TableHeader interpret_header(const NumericTable& table);

}  // namespace eccentra
