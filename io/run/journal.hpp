#pragma once

// A journal is one process's list of the blocks that are safely in the file of values: a header, then one
// checksummed entry a block, only ever appended. A crash can tear the last entry and nothing else.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/output/posix_file.hpp"

namespace eccentra {

struct JournalHeader {
  std::uint64_t fingerprint = 0;  ///< Of the campaign; it also seeds every entry's checksum.
  std::string backend;
};

struct JournalEntry {
  std::uint64_t block = 0;
  std::uint64_t seal = 0;  ///< See ResultsLayout.
};

/// Nothing if it is damaged.
std::optional<JournalHeader> read_journal_header(const PosixFile& file);

/// Visits every sound entry, some at a time.
/// @return How many were damaged, not counting a torn end.
std::size_t scan_journal(const PosixFile& file, std::uint64_t fingerprint,
                         const std::function<void(std::span<const JournalEntry>)>& visit);

/// A new journal, which does not exist until something is first appended.
class JournalWriter {
 public:
  JournalWriter(std::filesystem::path path, std::uint64_t fingerprint)
      : path_(std::move(path)), fingerprint_(fingerprint) {}

  /// Returns when the journal is on the disk with these entries, of which there may be none.
  /// @param backend  All that have computed its blocks so far.
  void append(std::span<const JournalEntry> entries, const std::string& backend);

 private:
  std::filesystem::path path_;
  std::uint64_t fingerprint_;
  std::optional<PosixFile> file_;
  std::string backend_;
  std::uint64_t size_ = 0;
};

/// The names in a list of back ends, which has "; " between them.
std::vector<std::string> split_backends(const std::string& list);

/// Adds to one such list those of another that it lacks.
void add_backends(std::string& list, const std::string& more);

}  // namespace eccentra
