#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/formats/channel.hpp"
#include "records/text/numbers.hpp"

namespace eccentra {

/// The lines of plain text, split into a header and rows of numbers, with no meaning given to either yet.
struct NumericTable {
  std::vector<std::string_view> header;  ///< The lines above the numbers that are not blank.
  std::string_view first_row;
  Dialect dialect;
  std::size_t columns = 0;
  std::vector<double> values;        ///< Row by row. Only the last row may be short.
  std::optional<double> count_line;  ///< The count in a line of its own, such as "1560  0.02".
  std::string last_place;            ///< The file and line of the last row.
  std::vector<std::string> notes;
  std::optional<double> step_line;   ///< The step [s] beside that count, or in a line next to it.
  std::vector<std::size_t> gaps;     ///< The numbers of the empty lines between its rows.
  std::vector<std::size_t> lengths;  ///< Of each column, if some end early.

  std::size_t rows() const { return values.size() / columns; }
  std::size_t length(std::size_t column) const { return column < lengths.size() ? lengths[column] : rows(); }
  bool ends_short() const { return values.size() % columns != 0; }
  double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
};

/// @throws NotAnAccelerogram if the text is not mainly numbers; InputError if a row is faulty.
NumericTable read_numeric_table(const FileContent& file);

}  // namespace eccentra
