#include "io/run/values_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "support/errors.hpp"
#include "support/system.hpp"

namespace eccentra {
namespace {

constexpr std::chrono::milliseconds shortest_sync_interval{500};
constexpr std::chrono::milliseconds longest_sync_interval{1000};
constexpr std::size_t most_waiting_bytes = 8'000'000;

int flags_for(ValuesFile::Role role) {
  // Where memory has larger pages than the layout, only O_DSYNC keeps NFS from writing back a whole one.
  const bool exact = role != ValuesFile::Role::alone &&
                     static_cast<std::size_t>(sysconf(_SC_PAGESIZE)) > ResultsLayout::page_bytes;
  return O_WRONLY | (role == ValuesFile::Role::joining ? 0 : O_CREAT) | (exact ? O_DSYNC : 0);
}

}  // namespace

ValuesFile::ValuesFile(const std::filesystem::path& path, const ResultsLayout& layout, Role role,
                       OnSynced on_synced)
    : layout_(layout), file_(path, flags_for(role)), on_synced_(std::move(on_synced)) {}

void ValuesFile::write(const JournalEntry& entry, Bytes& extent) {
  std::unique_lock lock(queueing_);
  if (writing_ && waiting_.size() * extent.size() < most_waiting_bytes) {
    waiting_.emplace_back(entry, std::exchange(extent, spares_.take(extent.size())));
    return;
  }
  const bool leads = !std::exchange(writing_, true);
  lock.unlock();
  try {
    write_now(entry, extent);
    if (leads) write_waiting();
  } catch (...) {
    lock.lock();
    writing_ = writing_ && !leads;
    throw;
  }
}

void ValuesFile::write_waiting() {
  std::unique_lock lock(queueing_);
  while (!waiting_.empty()) {
    auto [entry, extent] = std::move(waiting_.back());
    waiting_.pop_back();
    lock.unlock();
    write_now(entry, extent);
    spares_.give(std::move(extent));
    lock.lock();
  }
  writing_ = false;
}

void ValuesFile::write_now(const JournalEntry& entry, std::span<const std::byte> extent) {
  const std::uint64_t offset = layout_.offset(entry.block);
  file_.write_at(offset, extent);
  start_writing_back(file_.descriptor(), offset, extent.size());  // which leaves little to wait for later
  add({&entry, 1});
}

void ValuesFile::add(std::span<const JournalEntry> entries) {
  if (entries.empty()) return;
  const std::scoped_lock lock(mutex_);
  unsynced_.insert(unsynced_.end(), entries.begin(), entries.end());
  const auto interval =
      std::clamp<Clock::duration>((last_sync_ - begun_) / 4, shortest_sync_interval, longest_sync_interval);
  if (Clock::now() - last_sync_ >= interval) start_sync();
}

/// A failed sync stays the last, and is reported to every later caller: the system may have dropped the
/// pages.
void ValuesFile::finish_sync() {
  if (syncing_.valid()) syncing_.get();
}

void ValuesFile::start_sync() {
  finish_sync();
  last_sync_ = Clock::now();
  syncing_ = std::async(std::launch::async, [this, entries = unsynced_] {
    file_.sync_content();
    require_current();
    on_synced_(entries);
  });
  unsynced_.clear();
}

void ValuesFile::require_current() const {
  if (!file_.is_current())
    throw RunError(
        file_.path().string() +
        " was removed or replaced while in use; has another process finished or restarted this run?");
}

void ValuesFile::flush() {
  const std::scoped_lock lock(mutex_);
  start_sync();
  finish_sync();
}

bool ValuesFile::has_unsynced_blocks() {
  const std::scoped_lock lock(mutex_);
  if (syncing_.valid()) syncing_.wait();
  return !unsynced_.empty();
}

void ValuesFile::settle() {
  const std::scoped_lock lock(mutex_);
  finish_sync();
  require_current();
}

}  // namespace eccentra
