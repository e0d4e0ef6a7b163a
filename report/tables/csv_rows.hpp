#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace eccentra {

/// Text as one CSV cell. It is quoted where needed, and gets a leading apostrophe where a spreadsheet
/// would otherwise take it for a formula.
std::string csv_cell(std::string_view text);

/// Receives text a piece at a time.
using TextSink = std::function<void(std::string_view)>;

/// Gathers rows of CSV, and passes them on in large pieces. Numbers keep every digit.
class CsvRows {
 public:
  explicit CsvRows(const TextSink& sink) : sink_(sink) {}

  void add(double number);
  void add(std::string_view words);
  void end_row();

  /// Ends the row of headings. Only the first such row is kept, so that several tables can follow as one.
  void end_headings();

  /// Gives the rows that follow a first column.
  void lead_with(std::string_view heading, std::string_view words);
  bool has_lead() const { return !lead_.empty(); }

  /// Must follow the last row.
  void flush();

 private:
  const TextSink& sink_;
  std::string text_;
  std::size_t row_start_ = 0;
  std::string lead_heading_;
  std::string lead_;
  bool headed_ = false;
};

}  // namespace eccentra
