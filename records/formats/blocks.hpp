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

/// The same for the last samples of a file.
/// @param columns  The numbers that each of `rows` lines must have; 1 if `rows` numbers run on freely.
/// @throws InputError also if any more numbers follow.
std::vector<double> read_last_samples(Lines& lines, std::size_t rows, std::size_t width = 0,
                                      std::size_t columns = 1);

/// @throws InputError if a header states a count of samples other than `found`.
void expect_count(const Lines& lines, std::optional<double> stated, std::size_t found);

/// The next `count` lines of a header.
std::vector<std::string_view> read_lines(Lines& lines, std::size_t count);

/// The lines that are not blank, up to the first line of numbers.
std::vector<std::string_view> read_text_header(Lines& lines);

/// Moves past the line that closes a channel; `marker` is its start, in lower case.
/// @throws InputError if there is none.
void skip_past(Lines& lines, std::string_view marker);

/// Reads the whole lines that hold the next `count` numbers of a header.
std::vector<double> read_header_numbers(Lines& lines, std::size_t count, std::size_t width);

/// The field width of the last Fortran format in a line, such as the 10 of "(8f10.6)".
std::optional<std::size_t> fortran_width(std::string_view line);

/// Every `stride`-th value from `first` on.
std::vector<double> column_of(const std::vector<double>& values, std::size_t first, std::size_t stride);

/// Nothing unless both factors are known.
std::optional<double> product_of(std::optional<double> one, std::optional<double> other);

/// A block of numbers in a header, counted from 1 as format descriptions do.
class NumberedFields {
 public:
  NumberedFields() = default;
  NumberedFields(std::vector<double> values, double unknown)
      : values_(std::move(values)), unknown_(unknown) {}

  /// Nothing if it is absent or marked unknown.
  std::optional<double> operator[](std::size_t number) const;

 private:
  std::vector<double> values_;
  double unknown_ = 0;
};

/// The "label: value" lines of a header.
class HeaderFields {
 public:
  HeaderFields() = default;

  /// Takes the lines that have a colon.
  explicit HeaderFields(const std::vector<std::string_view>& lines);

  void add(std::string_view label, std::string_view value);

  /// The value of the first label that starts with `label`, which is in lower case; empty if none does.
  std::string text(std::string_view label) const;
  std::optional<double> number(std::string_view label) const;

 private:
  std::vector<std::pair<std::string, std::string>> fields_;
};

}  // namespace eccentra
