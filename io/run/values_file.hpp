#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <future>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "io/results/results_layout.hpp"
#include "io/run/journal.hpp"
#include "support/spare_buffers.hpp"

namespace eccentra {

/// The growing results file, as one of the processes that write to it sees it. Each block goes straight to
/// its place. About once a second the file is synced in the background, and only then do those blocks count
/// as done. Safe to share among threads.
///
/// Processes on different machines need no locks and no coherent cache: they write whole pages, none of them
/// the same, through a descriptor that cannot read.
class ValuesFile {
 public:
  enum class Role {
    alone,    ///< It makes the file if need be, and no other process writes to it.
    sharing,  ///< The same, but others may.
    joining,  ///< The file exists, and others write to it.
  };

  /// Receives the blocks that have reached the disk. It is called from any thread, one at a time.
  using OnSynced = std::function<void(std::span<const JournalEntry>)>;

  ValuesFile(const std::filesystem::path& path, const ResultsLayout& layout, Role role, OnSynced on_synced);

  /// Writes a block's extent. A file system takes one write to a file at a time, so if another thread is
  /// writing, that one may be left to do it, before it returns. `extent` is then exchanged for a spare
  /// buffer.
  /// @throws RunError if it, or another block, cannot be written.
  void write(const JournalEntry& entry, Bytes& extent);

  /// Takes in blocks that another process has written and synced.
  void add(std::span<const JournalEntry> entries);

  /// Returns when every block so far has been synced and passed on.
  void flush();

  bool has_unsynced_blocks();

  /// Returns when no sync is under way.
  /// @throws RunError if one has failed, or the file has been removed or replaced.
  void settle();

  const PosixFile& file() const { return file_; }

 private:
  using Clock = std::chrono::steady_clock;

  void write_now(const JournalEntry& entry, std::span<const std::byte> extent);
  void write_waiting();
  void start_sync();
  void finish_sync();
  void require_current() const;

  const ResultsLayout& layout_;
  PosixFile file_;
  OnSynced on_synced_;

  std::mutex queueing_;
  bool writing_ = false;  ///< Some thread will write all that is waiting.
  std::vector<std::pair<JournalEntry, Bytes>> waiting_;
  SpareBuffers<std::byte> spares_;

  std::mutex mutex_;
  std::vector<JournalEntry> unsynced_;
  Clock::time_point begun_ = Clock::now();
  Clock::time_point last_sync_ = begun_;
  std::shared_future<void> syncing_;  ///< Last, so that its thread ends before the members that it uses.
};

}  // namespace eccentra
