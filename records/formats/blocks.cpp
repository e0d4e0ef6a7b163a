#include "records/formats/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/limits.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

/// Appends a line of fixed fields or, if an editor has respaced it, of separated numbers.
bool append_numbers(std::string_view line, std::size_t width, std::vector<double>& values) {
  return (width > 0 && append_fields(line, width, values)) || append_row(line, {}, values);
}

/// Watches lines of aligned numbers for a last one that stops inside a field, where its count is still right.
class Alignment {
 public:
  void add(std::string_view line) {
    aligned_ = aligned_ && (before_.empty() || last_.size() == before_.size());
    before_ = std::exchange(last_, line);
  }

  bool stops_in_field() const {
    constexpr std::size_t shortest_telling = 30;
    return aligned_ && before_.size() >= shortest_telling && last_.size() < before_.size() &&
           !is_blank(last_.back()) && !is_blank(before_[last_.size()]) && before_[last_.size()] != '-';
  }

 private:
  std::string_view before_;
  std::string_view last_;
  bool aligned_ = true;
};

/// @param columns  The numbers that each line must have; 1 if they run on freely.
std::vector<double> read_block(Lines& lines, std::size_t rows, std::size_t columns, std::size_t width) {
  const std::size_t count = rows * columns;
  const bool unended = !lines.done() && !is_blank(lines.rest().back());
  std::vector<double> values;
  values.reserve(std::min(count, lines.rest().size() / 2));
  std::size_t surplus = 0;
  Alignment alignment;
  while (!lines.done()) {
    const Lines before = lines;
    const std::size_t known = values.size();
    const std::string_view line = lines.next();
    if (!append_numbers(line, width, values)) {
      if (known < count)
        lines.fail(
            fmt::format("the header states {} values, but after {} comes {}; the file is damaged, so "
                        "download it again",
                        rows, known / columns, excerpt(line)));
      lines = before;
      break;
    }
    if (values.size() == known) continue;
    if (columns > 1 && values.size() - known != columns)
      lines.fail(
          fmt::format("this row has {} values, not {}; the file is truncated or damaged, so download it "
                      "again",
                      values.size() - known, columns));
    for (std::size_t i = known; i < values.size(); ++i)
      if (!std::isfinite(values[i]))
        lines.fail(fmt::format("{} holds a NaN or an infinity; repair or replace the file", excerpt(line)));
    alignment.add(line);
    if (values.size() <= count) continue;
    surplus += values.size() - count;
    values.resize(count);
  }
  expect_count(lines, static_cast<double>(rows), (values.size() + surplus) / columns);
  if (unended && lines.done() && alignment.stops_in_field())
    lines.fail("the file stops inside its last number, so it is truncated; download it again");
  return values;
}

}  // namespace

std::size_t stated_count(const Lines& lines, std::optional<double> count, std::size_t per_sample) {
  if (!count || *count < 0 || *count != std::floor(*count))
    lines.fail("the header gives no valid number of samples, so the file is damaged; download it again");
  if (*count > static_cast<double>(most_samples * per_sample))
    lines.fail(
        fmt::format("the header claims {:.0f} values, but the limit is {} samples a channel; check the "
                    "header, or cut the record",
                    *count, most_samples));
  return static_cast<std::size_t>(*count);
}

std::vector<double> read_samples(Lines& lines, std::size_t count, std::size_t width) {
  return read_block(lines, count, 1, width);
}

std::vector<double> read_last_samples(Lines& lines, std::size_t rows, std::size_t width,
                                      std::size_t columns) {
  std::vector<double> samples = read_block(lines, rows, columns, width);
  std::vector<double> values;
  for (Lines rest = lines; !rest.done();)
    if (append_row(rest.next(), {}, values) && !values.empty())
      rest.fail("more numbers follow the samples that the header counts; keep one record to a file");
  return samples;
}

void expect_count(const Lines& lines, std::optional<double> stated, std::size_t found) {
  if (!stated || *stated == static_cast<double>(found)) return;
  lines.fail(
      fmt::format("the header states {:.0f} values, but the file has {}; it is {}, so download it again",
                  *stated, found, *stated < static_cast<double>(found) ? "damaged" : "truncated"));
}

std::vector<std::string_view> read_lines(Lines& lines, std::size_t count) {
  std::vector<std::string_view> text;
  while (text.size() < count) text.push_back(lines.header_line());
  return text;
}

std::vector<std::string_view> read_text_header(Lines& lines) {
  constexpr std::size_t most_lines = 1000;
  std::vector<std::string_view> text;
  for (std::vector<double> values; lines.skip_blank() && !append_row(lines.peek(), {}, values);) {
    text.push_back(lines.next());
    if (text.size() == most_lines) break;
  }
  return text;
}

void skip_past(Lines& lines, std::string_view marker) {
  while (!lines.done())
    if (lowered(trimmed(lines.next()).substr(0, marker.size())) == marker) return;
  lines.fail("the file ends before the line that closes this channel, so it is truncated; download it again");
}

std::vector<double> read_header_numbers(Lines& lines, std::size_t count, std::size_t width) {
  std::vector<double> values;
  while (values.size() < count) {
    const std::string_view line = lines.header_line();
    if (!append_numbers(line, width, values) || values.size() > count ||
        !std::isfinite(values.empty() ? 0 : values.back()))
      lines.fail(
          fmt::format("{} does not fit a header block of {} numbers; the file is damaged, so download it "
                      "again",
                      excerpt(line), count));
  }
  return values;
}

std::optional<std::size_t> fortran_width(std::string_view line) {
  const std::size_t open = line.rfind('(');
  if (open == std::string_view::npos) return std::nullopt;
  std::string format = lowered(line.substr(open + 1));
  if (const std::size_t scale = format.find('p'); scale < 4) format.erase(0, scale + 1);  // "1P5E15.7"
  const std::size_t letter = format.find_first_not_of("0123456789, ");
  if (letter == std::string::npos || !contains("ifegd", format.substr(letter, 1))) return std::nullopt;
  const auto width = leading_number(format.substr(letter + (format.compare(letter, 2, "es") == 0 ? 2 : 1)));
  if (!width || *width < 1 || *width > 100) return std::nullopt;
  return static_cast<std::size_t>(*width);
}

std::vector<double> column_of(const std::vector<double>& values, std::size_t first, std::size_t stride) {
  std::vector<double> column(values.size() / stride);
  for (std::size_t i = 0; i < column.size(); ++i) column[i] = values[first + i * stride];
  return column;
}

std::optional<double> product_of(std::optional<double> one, std::optional<double> other) {
  return one && other ? std::optional(*one * *other) : std::nullopt;
}

std::optional<double> NumberedFields::operator[](std::size_t number) const {
  if (number > values_.size()) return std::nullopt;
  const double value = values_[number - 1];
  if (!std::isfinite(value) || std::abs(value - unknown_) <= 1e-6 * std::abs(unknown_)) return std::nullopt;
  return value;
}

HeaderFields::HeaderFields(const std::vector<std::string_view>& lines) {
  for (const std::string_view line : lines)
    if (const std::size_t colon = line.find(':'); colon != std::string_view::npos)
      add(line.substr(0, colon), line.substr(colon + 1));
}

void HeaderFields::add(std::string_view label, std::string_view value) {
  fields_.emplace_back(lowered(trimmed(label)), trimmed(value));
}

std::string HeaderFields::text(std::string_view label) const {
  for (const auto& [name, value] : fields_)
    if (name.starts_with(label)) return value;
  return "";
}

std::optional<double> HeaderFields::number(std::string_view label) const {
  return leading_number(text(label));
}

}  // namespace eccentra
