#include "io/motions/target_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/files/table_texts.hpp"
#include "records/text/encoding.hpp"
#include "records/text/lines.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace target_file {

/// The numbers of a row, in whichever way of writing gives two; else in any that gives some.
std::vector<double> numbers_in(std::string_view line) {
  std::vector<double> found;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    std::vector<double> numbers;
    bool numeric = true;
    for (const std::string& cell : split_cells(line, separator)) {
      const std::optional<double> number = to_number(cell, contains(cell, ",") ? ',' : '.');
      if (number) numbers.push_back(*number);
      numeric = numeric && (number || cell.empty());
    }
    if (numeric && numbers.size() == 2) return numbers;
    if (numeric && found.empty()) found = numbers;
  }
  return found;
}

/// "Sa (g)", "Sa [m/s2]", "Sa_g" or "in g".
std::optional<double> stated_unit(std::string title) {
  std::replace(title.begin(), title.end(), '_', ' ');
  for (const Unit& unit : units_named_in(title))
    if (unit.dimension == Dimension::acceleration) return unit.to_si;
  return std::nullopt;
}

}  // namespace target_file
}  // namespace

TargetSpectrum read_target(const std::filesystem::path& file, std::optional<double> units) {
  using namespace target_file;
  const std::string name = printable(file.string());
  std::string text;
  for (const ArchiveMember& sheet : table_texts(file, name)) text += plain_punctuation(sheet.bytes) + "\n";
  std::optional<double> stated;
  std::vector<double> periods;
  std::vector<double> accelerations;
  std::optional<Lines> words;  // after the first row; only a footer may have them
  for (Lines lines(name, text); !lines.done();) {
    const std::string_view line = trimmed(lines.next());
    const std::vector<double> row = numbers_in(line);
    if (row.empty() && periods.empty()) {
      if (const auto unit = stated_unit(std::string(line))) stated = unit;
    } else if (row.empty()) {
      if (line.starts_with('#') || line.find_first_not_of(" \t,;|\"") == std::string_view::npos) continue;
      if (is_digit(line[0])) lines.fail(excerpt(line) + " is not a period and an acceleration; correct it");
      if (!words) words = lines;
    } else if (words) {
      words->fail("text stands among the rows of numbers; keep one table to the file");
    } else if (row.size() != 2) {
      lines.fail(fmt::format("a row needs two numbers, the period and the acceleration, but this has {}",
                             row.size()));
    } else {
      periods.push_back(row[0]);
      accelerations.push_back(row[1]);
    }
  }
  if (stated && units && stated != units)
    throw InputError(name, "its titles state other units than --target-units does; keep one");
  if (!stated && !units && !periods.empty())
    throw InputError(
        name,
        "its units are not stated; title its columns, as 'period (s),Sa (g)', or pass --target-units g");
  for (double& acceleration : accelerations) acceleration *= stated.value_or(units.value_or(0));
  if (std::is_sorted(periods.rbegin(), periods.rend())) {
    std::reverse(periods.begin(), periods.end());
    std::reverse(accelerations.begin(), accelerations.end());
  }
  return tabulated_spectrum(name, std::move(periods), std::move(accelerations));
}

}  // namespace eccentra
