#include "records/files/recordings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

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
    horizontals[found.info.group][found.info.source] += found.horizontal;
  for (auto& [group, files] : horizontals)
    std::erase_if(files, [](const auto& file) { return file.second != 2; });
  for (FoundRecord& found : records) {
    const auto& files = horizontals[found.info.group];
    if (!found.info.group.empty() && files.size() > 1 && files.contains(found.info.source))
      found.info.group += " in " + printable(found.info.source);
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
    if (records[i].kept) identify(*records[i].kept, info, records[i].origin);
  }
}

}  // namespace recordings
}  // namespace

void sort_into_recordings(std::vector<FoundRecord>& records, const RecordSelection& selection,
                          std::vector<Remark>& remarks) {
  recordings::part_by_time(records);
  recordings::part_by_file(records);
  recordings::join_by_name(records, selection, remarks);
  recordings::give_names(records);
}

}  // namespace eccentra
