#include "report/tables/csv_rows.hpp"

#include <array>
#include <charconv>

#include "report/tables/csv.hpp"

namespace eccentra {

void CsvRows::add(double number) {
  std::array<char, 32> digits{};
  text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  text_ += ',';
}

void CsvRows::add(std::string_view words) { text_ += csv_cell(words) + ","; }

void CsvRows::end_row() {
  text_.back() = '\n';
  if (text_.size() > 65'536) flush();
}

void CsvRows::flush() {
  sink_(text_);
  text_.clear();
}

}  // namespace eccentra
