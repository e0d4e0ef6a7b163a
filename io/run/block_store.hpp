#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <future>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/run/journal.hpp"
#include "io/run/work_folder.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The finished blocks of a campaign: those in earlier journals, and those added now, which go to a new
/// journal every second or two. A run that ends sooner than that never writes one. One thread at a time may
/// use it.
class BlockStore {
 public:
  BlockStore(const BlockPlan& plan, std::uint64_t fingerprint);

  /// @throws InputError if a journal belongs to another campaign.
  std::optional<JournalHeader> check_owner(const std::filesystem::path& journal) const;

  /// Takes in the sound blocks of an earlier journal, after that check.
  void load(const std::filesystem::path& journal, const Warn& warn);

  /// Says where added blocks go. The file may exist already, with only its header.
  void write_to(const std::filesystem::path& journal, const std::string& backend);

  bool has(std::size_t index) const { return places_[index] != 0; }

  /// The back ends that computed the blocks.
  const std::set<std::string>& backends() const { return backends_; }

  /// @throws RunError if earlier blocks could not be written.
  void add(const BlockResult& result);

  /// @throws RunError if the block has been damaged since it was stored.
  std::vector<double> read(std::size_t index);

  bool has_unwritten_blocks() const { return !pending_.empty() || !gathering_.empty(); }

  /// Returns when the new journal exists and all added blocks are on the disk.
  void flush();

  /// Returns when no writing is under way, whatever came of it.
  void settle() noexcept;

 private:
  using Clock = std::chrono::steady_clock;

  void place(std::size_t index, std::size_t journal, std::uint64_t offset);
  void start_writing();
  void finish_writing();
  void write_pending();

  const BlockPlan& plan_;
  std::uint64_t fingerprint_;
  std::vector<std::uint64_t> places_;  ///< A block's journal and offset in one word; 0 if it is not done.
  std::vector<std::filesystem::path> journals_;
  std::map<std::size_t, PosixFile> readers_;
  std::set<std::string> backends_;

  // The new journal's bytes are on the disk, being written, or gathering, in that order.
  Bytes header_;
  std::optional<PosixFile> writer_;
  std::uint64_t written_bytes_ = 0;
  Bytes pending_;
  Bytes gathering_;
  Clock::time_point begun_ = Clock::now();
  Clock::time_point last_write_ = begun_;
  bool broken_ = false;
  std::future<void> writing_;  ///< Last, so that its thread ends before the members that it uses.
};

}  // namespace eccentra
