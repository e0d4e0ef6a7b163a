#include "records/text/numbers.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {

constexpr bool is_sign(char letter) { return letter == '-' || letter == '+'; }

const char* skip_digits(const char* at, const char* end) { return std::find_if_not(at, end, is_digit); }

const char* scan_plain(const char* at, const char* end, char decimal, double& value) {
  const auto [stop, error] = fast_float::from_chars_advanced(
      at, end, value, fast_float::parse_options(fast_float::chars_format::general, decimal));
  return error == std::errc() ? stop : nullptr;
}

/// Reads on where a mantissa [start, stop) is followed by an exponent that only Fortran writes: "1.5D-03",
/// or "1.5-103", where three digits have pushed out the letter.
const char* scan_fortran(const char* start, const char* stop, const char* end, char decimal, double& value) {
  const bool lettered = !is_sign(*stop);
  const char* exponent = lettered ? stop + 1 : stop;
  const char* digits = exponent != end && is_sign(*exponent) ? exponent + 1 : exponent;
  const char* last = skip_digits(digits, end);
  const bool squeezed = last - digits == 3 && (last == end || *last != decimal) &&
                        std::find(start, stop, decimal) != stop && is_digit(stop[-1]) && std::abs(value) < 10;
  std::array<char, 64> spelled{};
  if (last == digits || !(lettered || squeezed) || last - start >= std::ssize(spelled)) return stop;
  char* to = std::copy(start, stop, spelled.data());
  *to++ = 'e';
  to = std::copy(exponent, last, to);
  return scan_plain(spelled.data(), to, decimal, value) == to ? last : nullptr;
}

/// Reads the number at `at` and returns its end, or null.
const char* scan_number(const char* at, const char* end, char decimal, double& value) {
  if (end - at > 1 && *at == '+' && at[1] != '-') ++at;
  const char* stop = scan_plain(at, end, decimal, value);
  if (stop == nullptr || stop == end || !((*stop | 0x20) == 'd' || is_sign(*stop))) return stop;
  return scan_fortran(at, stop, end, decimal, value);
}

/// The width of a line's fields, if equally spaced decimal points show that it has a fixed one.
std::size_t evident_width(std::string_view line) {
  const auto points = static_cast<std::size_t>(std::count(line.begin(), line.end(), '.'));
  const std::size_t length = line.find_last_not_of(" \t") + 1;
  if (points < 2 || length % points != 0 || length / points < 5) return 0;
  for (std::size_t at = line.find('.'), i = 0; i < points; ++i, at += length / points)
    if (at >= length || line[at] != '.') return 0;
  return length / points;
}

std::optional<std::uint64_t> append_separated(std::string_view line, Dialect dialect,
                                              std::vector<double>& values) {
  std::uint64_t signature = 0;
  std::uint64_t cell = 1;
  bool in_quotes = false;
  const char* end = line.data() + line.size();
  for (const char* at = line.data(); at != end;) {
    if (*at == ' ' || (*at == '\t' && dialect.separator != '\t')) {
      ++at;
    } else if (*at == dialect.separator && !in_quotes) {
      ++cell;
      ++at;
    } else if (*at == '"') {
      in_quotes = !in_quotes;
      ++at;
    } else {
      double value = 0;
      at = scan_number(at, end, dialect.decimal, value);
      if (at == nullptr) return std::nullopt;
      if (at != end && *at != dialect.separator && !is_blank(*at) && *at != '"' && !is_sign(*at))
        return std::nullopt;
      values.push_back(value);
      signature = signature * 1'000'003 + cell;
    }
  }
  return signature;
}

}  // namespace

std::optional<double> to_number(std::string_view text, char decimal) {
  text = trimmed(text);
  if (text.empty()) return std::nullopt;
  double value = 0;
  const char* end = text.data() + text.size();
  if (scan_number(text.data(), end, decimal, value) != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<double> leading_number(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t:=");
  if (start == std::string_view::npos) return std::nullopt;
  double value = 0;
  if (scan_number(text.data() + start, text.data() + text.size(), '.', value) == nullptr) return std::nullopt;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<std::uint64_t> append_row(std::string_view line, Dialect dialect, std::vector<double>& values) {
  const std::size_t before = values.size();
  if (const auto signature = append_separated(line, dialect, values)) return signature;
  values.resize(before);
  if (dialect.separator != ' ' || !append_fields(line, evident_width(line), values)) return std::nullopt;
  std::uint64_t signature = 0;
  for (std::size_t i = before; i < values.size(); ++i) signature = signature * 1'000'003 + 1;
  return signature;
}

bool append_fields(std::string_view line, std::size_t width, std::vector<double>& values) {
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  if (width == 0 || line.size() % width != 0) return false;
  const std::size_t before = values.size();
  for (const char* at = line.data(); at != line.data() + line.size();) {
    const char* end = at + width;
    while (at + 1 != end && *at == ' ') ++at;
    double value = 0;
    if (scan_number(at, end, '.', value) != end) {
      values.resize(before);
      return false;
    }
    values.push_back(value);
    at = end;
  }
  return true;
}

double round_to_digits(double value, int digits) {
  std::array<char, 40> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific, digits - 1)
          .ptr;
  scan_plain(text.data(), end, '.', value);
  return value;
}

}  // namespace eccentra
