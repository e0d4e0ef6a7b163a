#include "records/files/recordings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "records/files/events.hpp"
#include "records/files/name_pairs.hpp"
#include "records/files/names.hpp"
#include "records/header/direction.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace recordings {

using Records = std::vector<FoundRecord>;

/// Some formats name a station but no event. Records of one group that do not overlap in time are parted.
void part_by_time(Records& records) {
  std::map<std::string, std::multimap<double, RecordInfo*>> groups;
  for (FoundRecord& found : records)
    if (found.start && std::isfinite(*found.start) && !found.info.group.empty())
      groups[found.info.group].emplace(*found.start, &found.info);
  for (const auto& [group, by_start] : groups) {
    int recording = 0;
    double end = -HUGE_VAL;
    for (const auto& [start, info] : by_start) {
      if (start >= end) ++recording;
      end = std::max(end, start + static_cast<double>(info->samples - 1) * info->dt);
      if (recording > 1) info->group += fmt::format(" ({})", recording);
    }
  }
}

/// Headers may be blank or copied. Files of one group that each hold two horizontals are recordings apart.
void part_by_file(Records& records) {
  std::map<std::string, std::map<std::string, int>> horizontals;  // by group and file
  for (const FoundRecord& found : records)
    horizontals[found.info.group][found.info.source] += found.origin.horizontal;
  for (auto& [group, files] : horizontals)
    std::erase_if(files, [](const auto& file) { return file.second != 2; });
  for (FoundRecord& found : records) {
    const auto& files = horizontals[found.info.group];
    if (!found.info.group.empty() && files.size() > 1 && files.contains(found.info.source))
      found.info.group += " in " + printable(found.info.source);
  }
}

/// A name such as "1" may serve for a recording of each of several earthquakes.
void part_by_event(Records& records) {
  std::map<std::string, int> horizontals;
  std::map<std::string, std::set<std::string>> events;
  for (const FoundRecord& found : records) {
    horizontals[found.info.group] += found.origin.horizontal;
    events[found.info.group].insert(found.info.metadata.event);
  }
  for (FoundRecord& found : records) {
    RecordInfo& info = found.info;
    if (!info.group.empty() && horizontals[info.group] > 2 && events[info.group].size() > 1 &&
        !events[info.group].contains(""))
      info.group += " of " + info.metadata.event;
  }
}

/// What one component knows holds for its whole recording.
void share_metadata(Records& records, std::vector<Remark>& remarks) {
  std::map<std::string, RecordMetadata> known;
  for (const FoundRecord& found : records) complete_metadata(known[found.info.group], found.info.metadata);
  for (FoundRecord& found : records) {
    RecordMetadata& own = found.info.metadata;
    const RecordMetadata& shared = known[found.info.group];
    complete_metadata(own, shared);
    if (own.event != shared.event)
      remarks.push_back({fmt::format("its event is {}, but that of its recording is {}, which is used",
                                     excerpt(own.event), excerpt(shared.event)),
                         found.info.name});
    own.event = shared.event;
  }
}

void join_by_name(Records& records, const RecordSelection& selection, std::vector<Remark>& remarks) {
  std::vector<FoundRecord*> lone;
  std::vector<LoneChannel> files;
  for (FoundRecord& found : records) {
    if (!found.info.group.empty() || !found.info.name.empty()) continue;
    lone.push_back(&found);
    files.push_back({found.info.source, found.direction, found.info.dt, found.info.samples});
  }
  const auto file_name = [](const FoundRecord& found) {
    return printable(found.info.source.substr(found.info.source.rfind('/') + 1));
  };
  for (const NamedRecording& recording : recordings_by_name(files)) {
    for (std::size_t i = 0; i < recording.files.size(); ++i) {
      FoundRecord& found = *lone[recording.files[i]];
      found.info.group = printable(recording.name);
      if (recording.directions[i] != found.direction) found.origin.direction = recording.directions[i];
    }
    remarks.push_back(
        {"taken as the two horizontals of one recording, by their names",
         file_name(*lone[recording.files[0]]) + " and " + file_name(*lone[recording.files[1]])});
  }
  for (const FoundRecord* found : lone)
    if (found->info.group.empty() && found->direction.empty() && is_named_vertical(found->info.source))
      remarks.push_back(
          {"it counts as horizontal, but its name suggests a vertical; a list's direction column can say so",
           file_name(*found)});
  std::erase_if(records, [&](const FoundRecord& found) {
    if (orientation_of(found.origin.direction) != Orientation::vertical) return false;
    const ReadOptions& options = *selection.files[found.origin.file.value_or(0)].options;
    if (options.vertical || !options.channels.empty()) return false;
    remarks.push_back({vertical_remark, file_name(found)});
    return true;
  });
}

void give_names(Records& records) {
  std::vector<NameSource> sources;
  sources.reserve(records.size());
  for (const FoundRecord& found : records)
    sources.push_back(found.info.synthetic ? NameSource{found.info.name, ""}
                                           : NameSource{found.info.source, found.info.name});
  std::vector<std::string> names = distinct_names(sources);
  for (std::size_t i = 0; i < records.size(); ++i) {
    RecordInfo& info = records[i].info;
    info.name = std::move(names[i]);
    if (info.group.empty()) info.group = info.name;
  }
}

}  // namespace recordings
}  // namespace

void sort_into_recordings(std::vector<FoundRecord>& records, const RecordSelection& selection,
                          std::vector<Remark>& remarks) {
  std::vector<std::string*> events;
  events.reserve(records.size());
  for (FoundRecord& found : records) events.push_back(&found.info.metadata.event);
  unify_events(events, remarks);
  recordings::part_by_time(records);
  recordings::part_by_file(records);
  recordings::part_by_event(records);
  recordings::join_by_name(records, selection, remarks);
  recordings::give_names(records);
  recordings::share_metadata(records, remarks);
  for (FoundRecord& found : records)
    if (found.kept) identify(*found.kept, found.info, found.origin);
}

}  // namespace eccentra
