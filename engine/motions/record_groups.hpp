#pragma once

// Choosing and grouping records by their earthquake and their site.

#include <cstddef>
#include <string>
#include <vector>

#include "engine/motions/interval.hpp"
#include "records/record.hpp"

namespace eccentra {

/// Keeps the records whose field matches any of the patterns, or lies in any of the intervals.
struct MetadataFilter {
  std::string field;
  std::vector<std::string> patterns;  ///< For text: names, or patterns with * and ?.
  std::vector<Interval> intervals;    ///< For a number.
  bool excludes = false;              ///< Those records are left out instead.
};

/// Applies the filters to positions in `records`.
/// @return What they asked for, in words, with how many records lack a value; empty without filters.
/// @throws InputError if a pattern matches nothing, or no record is left.
std::string narrow_records(const std::vector<RecordInfo>& records, const std::vector<MetadataFilter>& filters,
                           std::vector<std::size_t>& kept);

struct Grouping {
  std::string field;
  std::vector<double> bounds;  ///< For a number, ascending: each starts a group.
};

/// Of "event", or "vs30=360,760". A number without bounds gets the usual ones.
/// @throws InputError with the cure.
Grouping parse_grouping(const std::string& text);

struct RecordGroup {
  std::string name;  ///< "vs30 360 to under 760 m/s"
  std::vector<std::size_t> records;
};

/// The groups that are not empty, in order. Records without a value come last, as a group of their own.
/// @throws InputError if none has a value.
std::vector<RecordGroup> group_records(const std::vector<RecordInfo>& records,
                                       const std::vector<std::size_t>& selected, const Grouping& grouping);

/// The cause and the cure, for an error about a field that no record has.
std::string unknown_metadata(const std::string& field);

}  // namespace eccentra
