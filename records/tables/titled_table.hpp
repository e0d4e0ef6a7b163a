#pragma once

// Small tables whose columns are found by their titles.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "records/tables/rows.hpp"

namespace eccentra {

/// Moves past any prose to the first row that `is_titles` accepts, under any separator.
/// @return That row, and the place below it.
std::optional<std::pair<Row, Rows>> find_titles(Lines lines, bool sheet,
                                                const std::function<bool(const Cells&)>& is_titles);

/// Rows of numbers, with what stands above them. It refers to the text that it was found in.
class NumberTable {
 public:
  /// @param prose  The lines since the start or the last table. The titles are taken from their end.
  NumberTable(const Rows& source, std::vector<Row> prose, std::vector<Row> rows, std::vector<Row> footer);

  /// One for each column, joined with its unit if that is in a row of its own. All are empty if there are
  /// none.
  const Cells& titles() const { return titles_; }
  bool titled() const { return titled_; }

  const std::vector<Row>& prose() const { return prose_; }
  const std::vector<Row>& rows() const { return rows_; }
  /// Lines just below the rows that hold a number but start with a word, such as a total.
  const std::vector<Row>& footer() const { return footer_; }
  const Rows& source() const { return source_; }

  /// Whether most of a column's rows hold a number.
  bool is_numeric(std::size_t column) const { return numeric_.at(column); }

  /// A cell's number, by the marks for decimals and thousands that its column or its table uses. In a column
  /// titled as percent, "5%" is 5.
  /// @throws InputError naming the cell, if its marks could be read in two ways.
  std::optional<double> number(const Row& row, std::size_t column) const;

 private:
  void take_titles();

  Rows source_;
  std::vector<Row> prose_;
  std::vector<Row> rows_;
  std::vector<Row> footer_;
  Cells titles_;
  bool titled_ = false;
  std::vector<bool> numeric_;
  std::vector<bool> counts_hundreds_;  ///< Columns of whole numbers, in which "1,177" may well be one more.
  std::vector<std::string> decimal_marks_;  ///< That each column is seen to use; the last is for them all.
};

/// Every table of two or more columns of numbers in a text. One that runs along rows is turned upright. A
/// faulty row stays in its table, so that reading it fails.
std::vector<NumberTable> find_number_tables(Lines lines, bool sheet);

}  // namespace eccentra
