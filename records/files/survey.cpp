#include "records/files/survey.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <iterator>
#include <map>
#include <utility>

#include "records/files/archive.hpp"
#include "records/files/bytes.hpp"
#include "records/files/recordings.hpp"
#include "records/files/search_results.hpp"
#include "records/formats/formats.hpp"
#include "records/reading.hpp"
#include "records/text/strings.hpp"
#include "support/inputs.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {
namespace surveying {

constexpr std::size_t most_errors_shown = 10;

/// What came of one file, one member or one synthetic motion.
struct Outcome {
  std::vector<FoundRecord> records;
  std::vector<Remark> remarks;
  std::vector<std::string> errors;
  std::vector<SearchResults> searches;
  bool understood = false;  ///< It holds accelerograms, even if all are left out.

  void take(Outcome&& other) {
    std::move(other.records.begin(), other.records.end(), std::back_inserter(records));
    std::move(other.remarks.begin(), other.remarks.end(), std::back_inserter(remarks));
    std::move(other.errors.begin(), other.errors.end(), std::back_inserter(errors));
    std::move(other.searches.begin(), other.searches.end(), std::back_inserter(searches));
    understood = understood || other.understood;
    other = {};
  }
};

/// `read(i)` for every i below `count`.
std::vector<Outcome> in_parallel(std::size_t count, const std::function<Outcome(std::size_t)>& read) {
  std::vector<Outcome> outcomes(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
    check_interrupt();
    outcomes[i] = read(i);
  });
  return outcomes;
}

/// The numbers of the selected files, with those together that name members of one archive.
std::vector<std::vector<std::size_t>> by_archive(const RecordSelection& selection) {
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::string, std::size_t> known;
  for (std::size_t number = 0; number < selection.files.size(); ++number) {
    const SelectedFile& file = selection.files[number];
    const std::size_t group =
        file.member.empty() ? groups.size() : known.try_emplace(file.path, groups.size()).first->second;
    groups.resize(std::max(groups.size(), group + 1));
    groups[group].push_back(number);
  }
  return groups;
}

/// Turns what `read` throws into an error or, for what is no accelerogram and was not named, into a remark.
Outcome attempt(const std::string& name, bool named, const std::function<Outcome()>& read) {
  try {
    return read();
  } catch (const NotAnAccelerogram& other) {
    if (named) return {.errors = {other.what()}};
    return {.remarks = {{"skipped, because " + other.reason(), name}}};
  } catch (const InputError& error) {
    return {.errors = {error.what()}};
  }
}

class Surveyor {
 public:
  Surveyor(const RecordSelection& selection, Inventories& inventories, std::size_t budget)
      : selection_(selection), inventories_(inventories), budget_(budget) {}

  /// Reads some selected files that have one path. They are several only if each names a member of an
  /// archive.
  /// @param outcomes  Receives that of each, at its number.
  void files(const std::vector<std::size_t>& numbers, std::vector<Outcome>& outcomes) {
    const std::size_t number = numbers.front();
    const SelectedFile& file = selection_.files[number];
    Outcome own = attempt(file.name, file.named, [&] {
      const std::string head = take_bytes(stream_file(file.path, file.name), 4096);
      refuse_foreign_file(file.name, head);
      if (is_archive(head)) return archive(numbers, outcomes);
      if (!file.member.empty())
        throw InputError(
            file.name + printable(file.member),
            "it does not exist, since " + file.name + " is neither a folder nor an archive; check the path");
      if (is_search_results(file.path))
        return Outcome{
            .searches = {read_search_results(file.path, file.name, read_file(file.path, file.name))}};
      if (!head.empty() && !could_be_record(head)) refuse_unknown_format(file.name);
      return content({.file = number, .named = file.named}, {.bytes = read_file(file.path, file.name)});
    });
    outcomes[number].take(std::move(own));
  }

  Outcome motion(std::size_t position) {
    return attempt("", true, [&] {
      Record record = selected_motion(selection_, position);
      return Outcome{.records = {found(std::move(record), {.position = position})}};
    });
  }

 private:
  FoundRecord found(Record record, const RecordOrigin& origin) {
    FoundRecord found{describe(record), origin, nullptr, record.start, record.direction};
    found.origin.horizontal = record.orientation != Orientation::vertical;
    record.acceleration.shrink_to_fit();
    if ((spent_ += sizeof record + record.acceleration.size() * sizeof(double)) <= budget_)
      found.kept = std::make_shared<Record>(std::move(record));
    return found;
  }

  Outcome content(RecordOrigin origin, ArchiveMember member) {
    const SelectedFile& file = selection_.files[origin.file.value_or(0)];
    const std::string name = file.name + printable(member.path);
    FileRecords read = read_records(
        name, std::move(member.bytes), *file.options,
        [&]() -> const Inventory& { return inventories_.beside(file, origin.member.has_value()); },
        origin.named, origin.sheet);
    read.notes.insert(read.notes.end(), member.notes.begin(), member.notes.end());
    Outcome outcome{.understood = true};
    const bool several = read.records.size() > 1;
    for (Record& record : read.records) {
      record.source = file.path + member.path;
      if (record.group.empty() && several) record.group = printable(record.source);
      outcome.records.push_back(found(std::move(record), origin));
      ++origin.position;
    }
    for (const std::string& suffix : read.verticals)
      outcome.remarks.push_back(
          {vertical_remark, suffix.empty() ? name : name + " (" + suffix.substr(1) + ")"});
    for (const std::string& note : read.notes) outcome.remarks.push_back({note, name});
    return outcome;
  }

  /// Unpacks a few members at a time, and reads those in parallel.
  /// @return What concerns the archive as a whole.
  Outcome archive(const std::vector<std::size_t>& numbers, std::vector<Outcome>& outcomes) {
    constexpr std::size_t batch_bytes = 1 << 22;
    const SelectedFile& file = selection_.files[numbers.front()];
    std::multimap<std::string, std::size_t> wanted;
    for (const std::size_t number : numbers) wanted.emplace(selection_.files[number].member, number);
    Archive members(file.path, file.name);
    Outcome whole;
    std::size_t position = 0;
    for (bool ended = false; !ended && !wanted.empty();) {
      std::vector<std::pair<RecordOrigin, ArchiveMember>> batch;
      for (std::size_t bytes = 0; bytes < batch_bytes; ++position) {
        std::optional<ArchiveMember> member = members.next();
        if (!member && position == 0)
          throw NotAnAccelerogram(file.name, "it is an empty archive or workbook");
        ended = !member;
        if (ended) break;
        bytes += member->bytes.size() + 1024;
        if (is_search_results(member->path)) {
          const std::string name = file.name + printable(member->path);
          whole.take(attempt(name, false, [&] {
            return Outcome{.searches = {read_search_results(file.path + member->path, name, member->bytes)}};
          }));
          wanted.erase(member->path);
          continue;
        }
        const auto [first, end] = wanted.equal_range(file.member.empty() ? "" : member->path);
        for (auto one = first; one != end; ++one) {
          const RecordOrigin origin{.file = one->second,
                                    .member = position,
                                    .named = file.named && member->path == one->first,
                                    .sheet = member->sheet};
          batch.emplace_back(origin, std::next(one) == end ? std::exchange(*member, {}) : *member);
        }
        if (!file.member.empty()) wanted.erase(first, end);
      }
      std::vector<Outcome> read = in_parallel(batch.size(), [&](std::size_t i) {
        auto& one = batch[i];
        return attempt(file.name + printable(one.second.path), one.first.named,
                       [&] { return content(one.first, std::move(one.second)); });
      });
      for (std::size_t i = 0; i < batch.size(); ++i)
        outcomes[batch[i].first.file.value_or(0)].take(std::move(read[i]));
    }
    for (const auto& [member, number] : wanted)
      if (!member.empty())
        outcomes[number].errors.push_back(file.name + ": it holds no " + excerpt(member.substr(1)) +
                                          "; check the name");
    return whole;
  }

  const RecordSelection& selection_;
  Inventories& inventories_;
  std::size_t budget_;
  std::atomic<std::size_t> spent_ = 0;
};

void refuse_faulty(const std::vector<std::string>& errors) {
  if (errors.empty()) return;
  std::string message = errors.front();
  for (std::size_t i = 1; i < std::min(errors.size(), most_errors_shown); ++i) message += "\n" + errors[i];
  if (errors.size() > most_errors_shown)
    message += fmt::format("\n{} more files are faulty", errors.size() - most_errors_shown);
  throw InputError(message);
}

void remark_on_twins(Outcome& all) {
  std::map<std::uint64_t, const RecordInfo*> first_with;
  for (const FoundRecord& found : all.records)
    if (const auto [first, added] = first_with.try_emplace(found.info.checksum, &found.info); !added)
      all.remarks.push_back({"the same content twice, so it counts twice in statistics",
                             found.info.name + " and " + first->second->name});
}

}  // namespace surveying
}  // namespace

Record selected_motion(const RecordSelection& selection, std::size_t position) {
  Record record = synthetic_motion(selection.synthetic.value_or(SyntheticMotions()), position);
  at_place(record.name, [&] { process(record, selection.synthetic_processing); });
  return record;
}

void identify(Record& record, const RecordInfo& info, const RecordOrigin& origin) {
  record.name = info.name;
  record.source = info.source;
  record.group = info.group;
  record.metadata = info.metadata;
  if (origin.sheet) record.format = "xlsx";
  if (origin.direction.empty()) return;
  record.direction = origin.direction;
  record.orientation = orientation_of(origin.direction);
}

Survey survey_records(const RecordSelection& selection, Inventories& inventories, std::size_t budget,
                      const Warn& warn) {
  using namespace surveying;
  Surveyor surveyor(selection, inventories, budget);
  Outcome all;
  std::vector<Outcome> outcomes(selection.files.size());
  const std::vector<std::vector<std::size_t>> groups = by_archive(selection);
  tbb::parallel_for(std::size_t{0}, groups.size(), [&](std::size_t g) {
    check_interrupt();
    const InputGuard apart;  // a folder may hold earlier outputs, which are only looked at
    surveyor.files(groups[g], outcomes);
  });
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    if (selection.files[i].named || outcomes[i].understood || !outcomes[i].searches.empty())
      InputGuard::note(selection.files[i].path);
  for (const std::filesystem::path& file : inventories.files()) InputGuard::note(file);
  for (Outcome& outcome : outcomes) all.take(std::move(outcome));
  if (selection.synthetic)
    for (Outcome& outcome :
         in_parallel(selection.synthetic->count, [&](std::size_t i) { return surveyor.motion(i); }))
      all.take(std::move(outcome));
  refuse_faulty(all.errors);
  apply_search_results(all.records, selection, std::move(all.searches), all.remarks);
  sort_into_recordings(all.records, selection, all.remarks);
  remark_on_twins(all);
  report_remarks(all.remarks, warn,
                 std::any_of(selection.files.begin(), selection.files.end(),
                             [](const SelectedFile& file) { return file.options->all_warnings; }));
  if (all.records.empty())
    throw InputError(selection.files.empty()
                         ? "records"
                         : selection.files.front().name + (selection.files.size() > 1 ? " and the rest" : ""),
                     "no accelerogram is left after what was skipped or left out; name other files, or keep "
                     "the verticals");
  Survey survey;
  survey.index.reserve(all.records.size());
  for (FoundRecord& found : all.records) {
    survey.index.push_back(std::move(found.info));
    if (orientation_of(found.origin.direction) == Orientation::vertical) found.origin.horizontal = false;
    survey.origins.push_back(found.origin);
    survey.kept.push_back(std::move(found.kept));
  }
  return survey;
}

}  // namespace eccentra
