#include "records/files/open_records.hpp"

#include <deque>
#include <mutex>
#include <utility>

#include "records/files/archive.hpp"
#include "records/files/bytes.hpp"
#include "records/files/survey.hpp"
#include "records/reading.hpp"
#include "records/scaling.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {

/// Fetches members from archives, which can only be read forwards. It stays where it last was, and
/// remembers the members just passed, because threads ask for them slightly out of order.
class ArchiveCursor {
 public:
  std::string fetch(const SelectedFile& file, std::size_t member) {
    const std::lock_guard lock(mutex_);
    if (!archive_ || path_ != file.path || member + recent_.size() < next_) restart(file);
    try {
      while (next_ <= member) advance();
    } catch (...) {
      archive_.reset();
      throw;
    }
    return recent_[recent_.size() - (next_ - member)];
  }

 private:
  static constexpr std::size_t remembered_bytes = 16'000'000;

  void restart(const SelectedFile& file) {
    archive_ = std::make_unique<Archive>(file.path, file.name);
    path_ = file.path;
    recent_.clear();
    next_ = bytes_ = 0;
  }

  void advance() {
    std::optional<ArchiveMember> member = archive_->next();
    if (!member) throw InputError("the archive has lost members");
    bytes_ += member->bytes.size();
    recent_.push_back(std::move(member->bytes));
    ++next_;
    for (; bytes_ > remembered_bytes && recent_.size() > 1; recent_.pop_front())
      bytes_ -= recent_.front().size();
  }

  std::mutex mutex_;
  std::unique_ptr<Archive> archive_;
  std::string path_;
  std::size_t next_ = 0;            ///< The number of the member that the archive gives next.
  std::deque<std::string> recent_;  ///< Those just before it.
  std::size_t bytes_ = 0;
};

class SelectedRecords final : public RecordSet {
 public:
  SelectedRecords(RecordSelection selection, const Warn& warn, std::size_t cache_bytes)
      : selection_(std::move(selection)),
        survey_(survey_records(selection_, inventories_, cache_bytes, warn)) {}

  const std::vector<RecordInfo>& index() const override { return survey_.index; }

  std::shared_ptr<const Record> load(std::size_t position) const override {
    check_interrupt();
    if (survey_.kept.at(position)) return survey_.kept[position];
    const RecordInfo& info = survey_.index[position];
    try {
      Record record = read_again(survey_.origins[position]);
      if (describe(record).checksum != info.checksum) throw InputError("its samples differ");
      identify(record, info, survey_.origins[position]);
      return std::make_shared<const Record>(std::move(record));
    } catch (const InputError& error) {
      throw RunError("the record " + info.name + " has changed since it was checked (" + error.what() +
                     "); restore " + info.source + ", or start again");
    }
  }

  std::vector<ScalingRequest> scaling_requests() const {
    std::vector<ScalingRequest> requests;
    requests.reserve(survey_.origins.size());
    for (const RecordOrigin& origin : survey_.origins)
      requests.push_back({origin.file ? &selection_.files[*origin.file].options->processing
                                      : &selection_.synthetic_processing,
                          origin.horizontal, origin.peer_factor});
    return requests;
  }

 private:
  Record read_again(const RecordOrigin& origin) const {
    if (!origin.file) return selected_motion(selection_, origin.position);
    const SelectedFile& file = selection_.files[*origin.file];
    FileRecords read = read_records(
        file.name, origin.member ? cursor_.fetch(file, *origin.member) : read_file(file.path, file.name),
        *file.options,
        [&]() -> const Inventory& { return inventories_.beside(file, origin.member.has_value()); },
        origin.named, origin.sheet);
    if (origin.position >= read.records.size()) throw InputError("it has lost channels");
    return std::move(read.records[origin.position]);
  }

  RecordSelection selection_;
  mutable Inventories inventories_;
  mutable ArchiveCursor cursor_;
  Survey survey_;
};

}  // namespace

std::shared_ptr<const RecordSet> open_records(RecordSelection selection, const Warn& warn,
                                              std::size_t cache_bytes) {
  const auto records = std::make_shared<SelectedRecords>(std::move(selection), warn, cache_bytes);
  return scale_recordings(records, records->scaling_requests(), warn);
}

}  // namespace eccentra
