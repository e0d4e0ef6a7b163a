#include "engine/statistics/earthquakes.hpp"

#include <map>
#include <string_view>
#include <unordered_map>

namespace eccentra {
namespace {

/// Records with an empty key stand alone.
template <class Key>
Recordings group_by_key(const std::vector<RecordInfo>& records, const std::vector<std::size_t>& selected,
                        const Key& key_of) {
  Recordings groups{.of_record = std::vector<std::size_t>(records.size())};
  std::unordered_map<std::string, std::size_t> numbers;
  for (const std::size_t r : selected) {
    const std::string key = key_of(records[r]);
    groups.of_record[r] = key.empty() ? groups.count : numbers.try_emplace(key, groups.count).first->second;
    if (groups.of_record[r] == groups.count) ++groups.count;
  }
  return groups;
}

}  // namespace

Recordings group_recordings(const std::vector<RecordInfo>& records,
                            const std::vector<std::size_t>& selected) {
  return group_by_key(records, selected, [](const RecordInfo& record) { return record.group; });
}

Recordings group_earthquakes(const std::vector<RecordInfo>& records,
                             const std::vector<std::size_t>& selected) {
  return group_by_key(records, selected, [](const RecordInfo& record) {
    return record.metadata.event.empty() ? record.group : "\n" + record.metadata.event;
  });
}

std::vector<double> record_weights(const std::vector<RecordInfo>& records, const Selection& selection) {
  std::vector<double> weights(records.size(), 1);
  if (!selection.equal_events) return weights;
  const Recordings earthquakes = group_earthquakes(records, selection.records);
  std::vector<double> sizes(earthquakes.count);
  for (const std::size_t r : selection.records) ++sizes[earthquakes.of_record[r]];
  for (const std::size_t r : selection.records) weights[r] = 1 / sizes[earthquakes.of_record[r]];
  return weights;
}

Earthquakes count_earthquakes(const std::vector<RecordInfo>& records, const Selection& selection) {
  Earthquakes found{.weighted_equally = selection.equal_events};
  std::map<std::string_view, std::size_t> sizes;
  for (const std::size_t r : selection.records) {
    if (!records[r].metadata.event.empty()) {
      ++sizes[records[r].metadata.event];
    } else if (!records[r].synthetic) {
      ++found.records_without;
    }
  }
  found.count = sizes.size();
  for (const auto& [event, size] : sizes) {
    const double share = static_cast<double>(size) / static_cast<double>(selection.records.size());
    if (share <= found.largest_share) continue;
    found.largest = event;
    found.largest_share = share;
  }
  return found;
}

}  // namespace eccentra
