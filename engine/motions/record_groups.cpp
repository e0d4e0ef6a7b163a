#include "engine/motions/record_groups.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "records/remarks.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/readable.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace record_groups {

using Records = std::vector<RecordInfo>;
using Positions = std::vector<std::size_t>;

std::string with_units(const std::string& numbers, const MetadataNumber& field) {
  return field.units.empty() ? numbers : fmt::format("{} {}", numbers, field.units);
}

std::string interval_words(const Interval& interval, const MetadataNumber& field) {
  if (!std::isfinite(interval.to))
    return std::isfinite(interval.from) ? with_units(fmt::format("{:g}", interval.from), field) + " or more"
                                        : "known";
  if (!std::isfinite(interval.from)) return with_units(fmt::format("up to {:g}", interval.to), field);
  return with_units(interval.from == interval.to ? fmt::format("{:g}", interval.to)
                                                 : fmt::format("{:g} to {:g}", interval.from, interval.to),
                    field);
}

void require_field(const std::string& name) {
  if (find_metadata_text(name) == nullptr && find_metadata_number(name) == nullptr)
    throw InputError(
        fmt::format("records have no field {}; {}", excerpt(name), suggest(name, metadata_names())));
}

/// What one filter makes of the records.
struct Test {
  std::function<bool(const RecordMetadata&)> knows;
  std::function<bool(const RecordMetadata&)> matches;
  std::vector<std::string> wanted;
  std::string present;
};

Test text_test(const Records& records, const MetadataFilter& filter, const MetadataText& field) {
  std::set<std::string> present;
  for (const RecordInfo& record : records) present.insert(record.metadata.*field.member);
  present.erase("");
  if (present.empty()) throw InputError(unknown_metadata(filter.field));
  Test test{.present = some_names({present.begin(), present.end()}, 30)};
  std::set<std::string> matched;
  for (const std::string& pattern : filter.patterns) {
    std::vector<std::string> found{pattern};
    if (!present.contains(pattern)) {
      found.assign(present.begin(), present.end());
      std::erase_if(
          found, [&](const auto& name) { return fnmatch(pattern.c_str(), name.c_str(), FNM_CASEFOLD) != 0; });
    }
    if (found.empty())
      throw InputError(fmt::format("no {} matches {}; * stands for any text, and the records have {}",
                                   field.name, excerpt(pattern), test.present));
    matched.insert(found.begin(), found.end());
    test.wanted.push_back(printable(pattern));
  }
  test.knows = [&field](const RecordMetadata& one) { return !(one.*field.member).empty(); };
  test.matches = [&field, matched](const RecordMetadata& one) { return matched.contains(one.*field.member); };
  return test;
}

Test number_test(const Records& records, const MetadataFilter& filter, const MetadataNumber& field) {
  Interval present{HUGE_VAL, -HUGE_VAL};
  for (const RecordInfo& record : records)
    if (const std::optional<double> value = record.metadata.*field.member)
      present = {std::min(present.from, *value), std::max(present.to, *value)};
  if (present.from > present.to) throw InputError(unknown_metadata(filter.field));
  Test test{.present = interval_words(present, field)};
  for (const Interval& interval : filter.intervals) test.wanted.push_back(interval_words(interval, field));
  test.knows = [&field](const RecordMetadata& one) { return (one.*field.member).has_value(); };
  test.matches = [&](const RecordMetadata& one) {
    return std::any_of(filter.intervals.begin(), filter.intervals.end(), [&](const Interval& interval) {
      return interval.contains((one.*field.member).value_or(NAN));
    });
  };
  return test;
}

std::string apply_filter(const Records& records, const MetadataFilter& filter, Positions& kept) {
  require_field(filter.field);
  const MetadataText* text = find_metadata_text(filter.field);
  const Test test = text != nullptr ? text_test(records, filter, *text)
                                    : number_test(records, filter, *find_metadata_number(filter.field));
  std::string words = filter.field + (filter.excludes ? " not" : "");
  for (const std::string& wanted : test.wanted)
    words += (&wanted == test.wanted.data() ? " " : " or ") + wanted;
  const auto unknown = static_cast<std::size_t>(std::count_if(
      kept.begin(), kept.end(), [&](std::size_t r) { return !test.knows(records[r].metadata); }));
  std::erase_if(kept, [&](std::size_t r) { return test.matches(records[r].metadata) == filter.excludes; });
  if (kept.empty())
    throw InputError(fmt::format("the selection is empty: no record that is left has {}. The records have {}",
                                 words, test.present));
  if (unknown > 0)
    words += fmt::format(" ({} {} with none)", filter.excludes ? "keeping" : "leaving out",
                         readable_count(unknown, "record"));
  return words;
}

std::string bin_name(const MetadataNumber& field, const std::vector<double>& bounds, std::size_t bin) {
  if (bin == bounds.size())
    return fmt::format("{} {}", field.name, interval_words({.from = bounds.back()}, field));
  return with_units(fmt::format("{} {}under {:g}", field.name,
                                bin > 0 ? fmt::format("{:g} to ", bounds[bin - 1]) : "", bounds[bin]),
                    field);
}

}  // namespace record_groups
}  // namespace

std::string unknown_metadata(const std::string& field) {
  return fmt::format(
      "the {0} of these records is not known; give it in a list of records, in a column '{0}', and run "
      "the campaign with that list",
      field);
}

std::string narrow_records(const std::vector<RecordInfo>& records, const std::vector<MetadataFilter>& filters,
                           std::vector<std::size_t>& kept) {
  std::string words;
  for (const MetadataFilter& filter : filters)
    words += (words.empty() ? "" : ", and ") + record_groups::apply_filter(records, filter, kept);
  return words;
}

Grouping parse_grouping(const std::string& text) {
  const std::size_t mark = text.find_first_of("=:");
  Grouping grouping{lowered(trimmed(text.substr(0, mark)))};
  record_groups::require_field(grouping.field);
  if (mark == std::string::npos) {
    if (grouping.field == "magnitude") grouping.bounds = {6, 7};
    if (grouping.field == "distance") grouping.bounds = {10, 50};
    if (grouping.field == "vs30") grouping.bounds = {180, 360, 760};
    return grouping;
  }
  if (find_metadata_text(grouping.field) != nullptr)
    throw InputError(fmt::format("each {} is a group, so it takes no bounds", grouping.field));
  for (const std::string& cell : split_cells(text.substr(mark + 1), ',')) {
    const std::optional<double> bound = to_number(cell);
    if (!bound || (!grouping.bounds.empty() && *bound <= grouping.bounds.back()))
      throw InputError(
          fmt::format("the bounds between groups are {}; give rising numbers, as vs30=360,760 does",
                      excerpt(text.substr(mark + 1))));
    grouping.bounds.push_back(*bound);
  }
  return grouping;
}

std::vector<RecordGroup> group_records(const std::vector<RecordInfo>& records,
                                       const std::vector<std::size_t>& selected, const Grouping& grouping) {
  record_groups::require_field(grouping.field);
  const MetadataNumber* number = find_metadata_number(grouping.field);
  const std::vector<double>& bounds = grouping.bounds;
  if (number != nullptr && bounds.empty()) throw InputError("groups of " + grouping.field + " need a bound");
  std::map<std::pair<std::size_t, std::string>, std::vector<std::size_t>> known;
  RecordGroup unknown{grouping.field + " unknown"};
  for (const std::size_t r : selected) {
    const RecordMetadata& metadata = records[r].metadata;
    if (number == nullptr) {
      const std::string& name = metadata.*find_metadata_text(grouping.field)->member;
      (name.empty() ? unknown.records : known[{0, printable(name)}]).push_back(r);
    } else if (const std::optional<double> value = metadata.*number->member) {
      const auto bin = static_cast<std::size_t>(std::ranges::upper_bound(bounds, *value) - bounds.begin());
      known[{bin, record_groups::bin_name(*number, bounds, bin)}].push_back(r);
    } else {
      unknown.records.push_back(r);
    }
  }
  if (known.empty()) throw InputError(unknown_metadata(grouping.field));
  std::vector<RecordGroup> groups;
  groups.reserve(known.size() + 1);
  for (const auto& [key, members] : known) groups.push_back({key.second, members});
  if (!unknown.records.empty()) groups.push_back(unknown);
  return groups;
}

}  // namespace eccentra
