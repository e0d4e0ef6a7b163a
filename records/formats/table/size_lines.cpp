#include "records/formats/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/formats/table/dialect.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/limits.hpp"
#include "records/signal/series.hpp"

namespace eccentra {
namespace {
namespace size_lines {

constexpr double fewest_counted = 10;
constexpr int most_lines_above = 3;

/// One reading of the first lines.
struct Candidate {
  SizeLines size;
  Lines below;
};

bool could_count(double value) {
  return value >= fewest_counted && std::isfinite(value) && value == std::floor(value);
}

/// The one or two numbers of the next line, which it passes with any empty rows after it; none if it has
/// more.
std::vector<double> take_numbers(Lines& lines) {
  const std::string_view line = lines.next();
  while (!lines.done() && is_empty_row(lines.peek())) lines.next();
  // "0,02" is a step, and "200,0.02" a count and a step.
  for (const Dialect dialect : {Dialect{';', '.'}, Dialect{';', ','}, Dialect{',', '.'}, Dialect{',', ','}})
    if (std::vector<double> numbers; append_row(line, dialect, numbers))
      return numbers.size() <= 2 ? numbers : std::vector<double>();
  return {};
}

/// The readings that could be right, the one that takes most lines first.
std::vector<Candidate> candidates(Lines lines) {
  std::vector<Candidate> found;
  const auto add = [&](double one, double other, const Lines& below) {
    if (could_count(one) && is_usual_step(other)) found.push_back({{one, other}, below});
    if (could_count(other) && is_usual_step(one)) found.push_back({{other, one}, below});
  };
  const std::vector<double> first = take_numbers(lines);
  Lines after_second = lines;
  const std::vector<double> second = take_numbers(after_second);
  if (first.size() == 1 && second.size() == 1) add(first[0], second[0], after_second);
  if (first.size() == 2) add(first[0], first[1], lines);
  if (!first.empty() && could_count(first[0])) found.push_back({{first[0]}, lines});
  return found;
}

struct Samples {
  double rows = 0;
  std::vector<double> values;
};

Samples samples_from(const FileContent& file, Lines lines) {
  Samples samples;
  const Dialect dialect = detect_dialect(lines, ",", file.options.decimal);
  while (!lines.done() && samples.values.size() <= most_samples) {
    const std::size_t before = samples.values.size();
    append_row(lines.next(), dialect, samples.values);
    if (samples.values.size() > before) ++samples.rows;
  }
  return samples;
}

/// Whether a whole number stands out from the samples after it, as a wrong count would.
bool stands_out(double count, const Samples& samples) {
  if (samples.rows < fewest_counted || all_whole(samples.values)) return false;
  const double next = peak_of(std::span(samples.values).first(static_cast<std::size_t>(fewest_counted)));
  const bool nearly = std::min(std::abs(count - samples.rows),
                               std::abs(count - static_cast<double>(samples.values.size()))) <= 2;
  return count > (nearly ? 2 : 20) * next;
}

}  // namespace size_lines
}  // namespace

SizeLines take_size_lines(const FileContent& file, Lines& lines) {
  using namespace size_lines;
  std::string doubt;
  for (const Candidate& candidate : candidates(lines)) {
    const double count = candidate.size.count.value_or(0);
    const Samples samples = samples_from(file, candidate.below);
    if (samples.values.empty() || std::abs(samples.values[0] / count - 1) < 0.01)
      continue;  // a series goes on
    // Fortran programs fill out the last line with zeros.
    const auto values = static_cast<double>(samples.values.size());
    const bool padded = count < values && values - count < values / samples.rows &&
                        peak_of(std::span(samples.values).subspan(static_cast<std::size_t>(count))) == 0;
    if (count == samples.rows || count == values || padded) {
      lines = candidate.below;
      return candidate.size;
    }
    if (doubt.empty() && stands_out(count, samples))
      doubt = fmt::format("the {:.0f} at its start seems to count the samples, but {:.0f} rows follow", count,
                          samples.rows);
  }
  Lines later = lines;
  for (int skipped = 0; skipped < most_lines_above && !later.done(); ++skipped) {
    take_numbers(later);
    for (const Candidate& candidate : candidates(later)) {
      const double count = candidate.size.count.value_or(0);
      const Samples samples = samples_from(file, candidate.below);
      if (count != samples.rows && count != static_cast<double>(samples.values.size())) continue;
      if (!stands_out(count, samples)) continue;
      lines = candidate.below;
      return {candidate.size.count, candidate.size.step, true};
    }
  }
  if (doubt.empty() || file.options.insist) return {};
  throw InputError(
      file.name,
      doubt + "; download the file again, or remove the lines that are not samples. Or, " + how_to_insist());
}

}  // namespace eccentra
