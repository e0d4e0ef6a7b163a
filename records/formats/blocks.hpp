#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "records/text/lines.hpp"

namespace eccentra {

/// A count that a header states.
/// @throws InputError if it is absent, not a whole number or more than `per_sample` times the limit.
std::size_t stated_count(const Lines& lines, std::optional<double> count, std::size_t per_sample = 1);

/// Reads lines of numbers up to the first line of anything else.
/// @param width  Of a Fortran field; 0 if blanks or signs separate the numbers.
/// @throws InputError if the numbers are not finite, or not `count` in all.
std::vector<double> read_samples(Lines& lines, std::size_t count, std::size_t width = 0);

/// Reads the whole lines that hold the next `count` numbers of a header.
std::vector<double> read_header_numbers(Lines& lines, std::size_t count, std::size_t width);

/// @throws InputError if any more numbers follow.
void expect_no_more_samples(Lines lines);

/// The field width of the last Fortran format in a line, such as the 10 of "(8f10.6)".
std::optional<std::size_t> fortran_width(std::string_view line);

/// Every `stride`-th value from `first` on.
std::vector<double> column_of(const std::vector<double>& values, std::size_t first, std::size_t stride);

/// The "label: value" lines of a header.
class HeaderFields {
 public:
  void add(std::string_view label, std::string_view value);

  /// Adds a line that has a colon, and ignores any other.
  void add_line(std::string_view line);

  /// The value of the first label that starts with `label`, which is in lower case; empty if none does.
  std::string text(std::string_view label) const;
  std::optional<double> number(std::string_view label) const;

 private:
  std::vector<std::pair<std::string, std::string>> fields_;
};

}  // namespace eccentra
