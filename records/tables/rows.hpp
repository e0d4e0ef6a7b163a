#pragma once

// Rows of cells, as every table that a user keeps is read: records, lists and spectra, in text or in a sheet.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/text/lines.hpp"

namespace eccentra {

using Cells = std::vector<std::string>;

/// What may stand between cells, in the order of how surely each does.
inline constexpr std::string_view cell_separators = ";\t|,";

struct Row {
  Cells cells;            ///< Trimmed and unquoted, up to the last that is filled.
  std::size_t line = 0;   ///< On which it starts, from 1. In a sheet that is the row's number.
  std::string_view text;  ///< Of that line.

  /// Empty beyond the last.
  const std::string& at(std::size_t column) const;
};

/// A place in a table's text that moves a row at a time. It owns neither name nor text.
class Rows {
 public:
  /// @param separator  A space stands for any run of blanks.
  /// @param sheet      Whether the text is that of a workbook's sheet, whose cells have names.
  Rows(Lines lines, char separator, bool sheet = false)
      : lines_(lines), separator_(separator), sheet_(sheet) {}

  bool done() const { return lines_.done(); }
  const Lines& lines() const { return lines_; }
  char separator() const { return separator_; }
  bool sheet() const { return sheet_; }

  /// A row goes on over further lines while a quoted cell does.
  /// @throws InputError if that never ends.
  Row next();

  /// The next line alone, which suits prose that may hold a stray quote.
  Row next_line();

  /// "a.csv:12"
  std::string place(const Row& row) const;

  /// "cell B12", or in text "column 2".
  std::string cell_name(const Row& row, std::size_t column) const;

  /// @throws InputError at the row.
  [[noreturn]] void fail(const Row& row, const std::string& message) const;

 private:
  Row row_of(std::string_view first_line, std::string_view whole, std::size_t line) const;

  Lines lines_;
  char separator_;
  bool sheet_;
};

/// "A" for 0, and "AB" for 27.
std::string column_letters(std::size_t column);

/// Whether a line holds nothing but blanks, quotes and separators.
bool is_empty_row(std::string_view line);

/// Whether a cell is a formula's error, such as #N/A or #REF!.
bool is_error_value(std::string_view cell);

/// Whether a line starts with what a spreadsheet or a logger writes where a number is missing.
bool is_missing_value(std::string_view line);

bool is_comment(std::string_view line);

/// A cell's number, with either mark for decimals. "5%" is 0.05.
/// @param thousands  A mark that parts thousands, if the table is known to have one.
std::optional<double> cell_number(std::string_view cell, char thousands = 0);

/// Whether the one mark in a number could part thousands as well as decimals, as in "1,177".
bool has_ambiguous_mark(std::string_view cell);

}  // namespace eccentra
