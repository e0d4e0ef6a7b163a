#include "report/tables/csv_rows.hpp"

#include <array>
#include <charconv>
#include <utility>

namespace eccentra {

std::string csv_cell(std::string_view text) {
  constexpr std::string_view formula_starts = "=+-@\t\r";
  std::string cell;
  // A spreadsheet may trim the blanks before a formula.
  if (const std::size_t first = text.find_first_not_of(" \n");
      first != std::string_view::npos && formula_starts.find(text[first]) != std::string_view::npos)
    cell = "'";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

void CsvRows::add(double number) {
  std::array<char, 32> digits{};
  text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  text_ += ',';
}

void CsvRows::add(std::string_view words) { text_ += csv_cell(words) + ","; }

void CsvRows::end_row() {
  text_.back() = '\n';
  if (!lead_.empty()) text_.insert(row_start_, lead_);
  row_start_ = text_.size();
  if (text_.size() > 65'536) flush();
}

void CsvRows::end_headings() {
  text_.back() = '\n';
  if (std::exchange(headed_, true)) return text_.resize(row_start_);
  text_.insert(row_start_, lead_heading_);
  row_start_ = text_.size();
}

void CsvRows::lead_with(std::string_view heading, std::string_view words) {
  lead_heading_ = csv_cell(heading) + ",";
  lead_ = csv_cell(words) + ",";
}

void CsvRows::flush() {
  sink_(text_);
  text_.clear();
  row_start_ = 0;
}

}  // namespace eccentra
