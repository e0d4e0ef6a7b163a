#pragma once

// A journal is the file in which one process keeps its finished blocks: a header, then one checksummed entry
// a block, only ever appended. A crash can tear the last entry and nothing else.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/campaign/block_plan.hpp"
#include "io/run/posix_file.hpp"

namespace eccentra {

using Bytes = std::vector<std::byte>;

struct JournalHeader {
  std::uint64_t fingerprint = 0;  ///< Of the campaign; it also seeds every entry's checksum.
  std::string backend;
};

Bytes encode_journal_header(const JournalHeader& header);

/// Nothing if it is damaged.
std::optional<JournalHeader> read_journal_header(const PosixFile& file);

void append_journal_entry(Bytes& bytes, std::uint64_t fingerprint, const BlockResult& result);

std::size_t journal_entry_bytes(std::size_t values);

/// The values of block `index`, if a sound entry for it is in `entry`.
std::optional<std::vector<double>> decode_journal_entry(std::span<const std::byte> entry,
                                                        std::uint64_t fingerprint, std::size_t index);

/// Visits every sound entry, passing over whatever lies between them.
/// @return How many stretches were damaged, not counting a torn end.
std::size_t scan_journal(const PosixFile& file, std::uint64_t fingerprint, const BlockPlan& plan,
                         const std::function<void(std::size_t index, std::uint64_t offset)>& visit);

}  // namespace eccentra
