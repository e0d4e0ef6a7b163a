#include "cli/options/selection.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/console.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/motions/stored_records.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

void add_axis_filter(Filter& filter, const std::string& axis, const std::string& option,
                     const std::vector<std::string>& texts) {
  if (texts.empty()) return;
  filter.axes.push_back({axis});
  for (const std::string& text : texts) filter.axes.back().intervals.push_back(parse_interval(option, text));
}

/// Commas part the conditions of --where, but a name such as "Kobe, Japan" may hold one.
std::vector<std::string> rejoined(const std::vector<std::string>& pieces) {
  std::vector<std::string> whole;
  for (const std::string& piece : pieces) {
    const bool goes_on =
        !whole.empty() && !contains(piece, "=") &&
        find_metadata_text(whole.back().substr(0, whole.back().find_first_of("!="))) != nullptr;
    if (goes_on) {
      whole.back() += "," + piece;
    } else {
      whole.push_back(piece);
    }
  }
  return whole;
}

/// Several names for one field are alternatives.
/// @param field  Ends in "!" to leave the records out.
/// @return false if records have no such field.
bool add_metadata_filter(std::vector<MetadataFilter>& filters, std::string field, const std::string& value) {
  const bool excludes = field.ends_with('!');
  if (excludes) field.pop_back();
  if (find_metadata_number(field) != nullptr) {
    filters.push_back({field, {}, {parse_interval("--where", value)}, excludes});
    return true;
  }
  if (find_metadata_text(field) == nullptr) return false;
  auto same = std::ranges::find_if(filters, [&](const MetadataFilter& earlier) {
    return earlier.field == field && earlier.excludes == excludes;
  });
  if (same == filters.end()) same = filters.insert(same, {.field = field, .excludes = excludes});
  same->patterns.push_back(value);
  return true;
}

constexpr double most_listed_values = 1e6;

}  // namespace

void RecordsOption::declare(const Command& command) {
  command.option("--campaign FILE.toml", campaign, "Says where the records are, if they have moved");
}

LoadRecord RecordsOption::loader(const ResultsHeader& header) const {
  if (!campaign) return stored_records(header);
  return stored_records(header, [file = *campaign] { return read_campaign(file, warn); });
}

void declare_results_file(const Command& command, std::string& file) {
  command.option("results FILE.h5", file, "A file that 'run' wrote").required();
}

void SelectionOptions::declare_suite(const Command& command) {
  command.option("--records,--record NAMES", records, "Only these records: names, or patterns with * and ?");
  command.option("--exclude NAMES", excluded, "Not these records");
  command.option("--damping VALUES", dampings, "Only these damping ratios; each is treated apart");
  command.option("--period,--periods VALUES", periods, "Only these periods [s], as 0.5,1 or 0.1:0.5");
  command.option("--where AXIS=VALUE", others,
                 "Only these values of any axis, or of event, station, magnitude, distance or vs30");
}

void SelectionOptions::declare(const Command& command, const std::string& default_frequency_ratios) {
  declare_suite(command);
  command.option("--eccentricity VALUES", eccentricities, "Only these values of e_r");
  command.option("--frequency-ratio VALUES", frequency_ratios,
                 "Only these values of R_f; by default " + default_frequency_ratios);
}

void SelectionOptions::declare_weights(const Command& command) {
  command.flag("--equal-events", equal_events, "Weight earthquakes equally, however many records each has");
}

void SelectionOptions::declare_groups(const Command& command) {
  command.option("--group-by FIELD", grouping,
                 "Treat groups of records apart: event, station, or as vs30=360,760");
  declare_weights(command);
}

Filter SelectionOptions::filter() const {
  Filter filter{.records = records, .excluded = excluded, .equal_events = equal_events};
  if (grouping) filter.grouping = parse_grouping(*grouping);
  add_axis_filter(filter, "damping", "--damping", dampings);
  add_axis_filter(filter, "period", "--period", periods);
  add_axis_filter(filter, "eccentricity", "--eccentricity", eccentricities);
  add_axis_filter(filter, "frequency_ratio", "--frequency-ratio", frequency_ratios);
  for (const std::string& text : rejoined(others)) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw InputError("--where",
                       "'" + text + "' must name an axis and a value or range, as period=0.1:0.5 does");
    if (!add_metadata_filter(filter.metadata, text.substr(0, equals), text.substr(equals + 1)))
      add_axis_filter(filter, text.substr(0, equals), "--where", {text.substr(equals + 1)});
  }
  return filter;
}

Interval parse_interval(const std::string& option, const std::string& text) {
  const auto number = [&](const std::string& digits) {
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto parsed = std::from_chars(digits.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value))
      throw InputError(option, "'" + text + "' is neither a number nor a range such as 0.1:0.5");
    return value;
  };
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return {number(text), number(text)};
  Interval interval;
  if (colon > 0) interval.from = number(text.substr(0, colon));
  if (colon + 1 < text.size()) interval.to = number(text.substr(colon + 1));
  if (interval.from > interval.to)
    throw InputError(option, "'" + text + "' runs backwards; put the smaller end first");
  return interval;
}

std::vector<double> listed_values(const std::string& option, const std::vector<std::string>& texts) {
  std::vector<double> values;
  for (const std::string& text : texts) {
    std::vector<double> parts;
    for (const std::string& part : split_cells(text, ':')) parts.push_back(to_number(part).value_or(NAN));
    if (parts.size() == 1) parts.insert(parts.end(), {parts[0], 1});
    const double steps = parts.size() == 3 && parts[2] > 0 ? (parts[1] - parts[0]) / parts[2] : NAN;
    if (!(steps >= 0))
      throw InputError(option,
                       excerpt(text) + " is neither a number nor a rising range such as 0.1:0.5:0.05");
    if (steps + static_cast<double>(values.size()) > most_listed_values)
      throw InputError(option, "has more than a million values; use a larger step");
    for (int i = 0; i <= static_cast<int>(steps + 1e-9); ++i)
      values.push_back(i == 0 ? parts[0] : round_to_digits(parts[0] + i * parts[2], 14));
  }
  return values;
}

}  // namespace eccentra::cli
