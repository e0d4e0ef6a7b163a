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

  /// Must follow the last row.
  void flush();

 private:
  const TextSink& sink_;
  std::string text_;
};

}  // namespace eccentra
