#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/results/results_layout.hpp"
#include "io/run/journal.hpp"
#include "io/run/work_folder.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Which blocks of a campaign are in its file of values. One thread at a time may use it.
class BlockStore {
 public:
  BlockStore(const WorkFolder& folder, const ResultsHeader& header);

  const ResultsLayout& layout() const { return layout_; }
  const BlockPlan& plan() const { return layout_.plan(); }
  std::uint64_t fingerprint() const { return fingerprint_; }
  const std::filesystem::path& values_file() const { return values_file_; }

  /// @throws InputError if a journal belongs to another campaign.
  std::optional<JournalHeader> check_owner(const std::filesystem::path& journal) const;

  /// After that check, takes in each block that an earlier journal lists and whose values are still sound.
  void load(std::span<const JournalFile> journals, const Warn& warn);

  bool has(std::size_t index) const { return seals_[index] != 0; }
  void add(const JournalEntry& entry) { seals_.at(entry.block) = entry.seal | 1U; }

  /// The back ends that computed the loaded blocks.
  const std::string& backends() const { return backends_; }

  /// A stretch that was never written reads as zeros, and those pass HDF5's checksum.
  /// @throws RunError if the file has such a stretch where a block should be.
  void require_no_gaps() const;

 private:
  bool is_sound(const PosixFile& values, const JournalEntry& entry) const;

  ResultsLayout layout_;
  std::uint64_t fingerprint_;
  std::filesystem::path values_file_;
  std::vector<std::uint64_t> seals_;  ///< Each block's with the last bit set; 0 if it is not done.
  std::string backends_;
};

}  // namespace eccentra
