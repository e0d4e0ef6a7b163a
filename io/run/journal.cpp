#include "io/run/journal.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "support/checksum.hpp"

namespace eccentra {
namespace {

// The header and each entry start with three words: a marker, a number (the fingerprint, or the block's
// index), and a checksum of the rest that is seeded with both the fingerprint and that number.
using JournalWords = std::array<std::uint64_t, 3>;
constexpr std::uint64_t journal_marker = 0x314c4e524a434345;  // "ECCJRNL1"
constexpr std::uint64_t entry_marker = 0x314b434c42434345;    // "ECCBLCK1"
constexpr std::size_t backend_bytes = 1000;
constexpr std::size_t journal_header_bytes = sizeof(JournalWords) + backend_bytes;

void append_framed(Bytes& bytes, std::uint64_t marker, std::uint64_t number, std::uint64_t seed,
                   std::span<const std::byte> body) {
  const JournalWords words{marker, number, checksum(body, seed + number)};
  const auto head = std::as_bytes(std::span(words));
  bytes.insert(bytes.end(), head.begin(), head.end());
  bytes.insert(bytes.end(), body.begin(), body.end());
}

/// The offset of the next entry marker at or after `offset`, if there is one. Entries are aligned to words.
std::optional<std::uint64_t> find_entry(const PosixFile& file, std::uint64_t offset, std::uint64_t size) {
  std::vector<std::uint64_t> words;
  while (offset + sizeof(JournalWords) <= size) {
    words.resize(std::min<std::uint64_t>(words.empty() ? 1 : 8192, (size - offset) / sizeof(std::uint64_t)));
    if (!file.read_at(offset, std::as_writable_bytes(std::span(words)))) break;
    const auto found = std::find(words.begin(), words.end(), entry_marker);
    offset += static_cast<std::uint64_t>(found - words.begin()) * sizeof(std::uint64_t);
    if (found != words.end()) return offset;
  }
  return std::nullopt;
}

}  // namespace

Bytes encode_journal_header(const JournalHeader& header) {
  std::string backend = header.backend;
  backend.resize(backend_bytes);
  Bytes bytes;
  append_framed(bytes, journal_marker, header.fingerprint, 0, std::as_bytes(std::span(backend)));
  return bytes;
}

std::optional<JournalHeader> read_journal_header(const PosixFile& file) {
  JournalWords words{};
  std::string backend(backend_bytes, '\0');
  const auto body = std::as_writable_bytes(std::span(backend));
  if (!file.read_at(0, std::as_writable_bytes(std::span(words))) || !file.read_at(sizeof words, body) ||
      words[0] != journal_marker || words[2] != checksum(body, words[1]))
    return std::nullopt;
  return JournalHeader{words[1], backend.substr(0, backend.find('\0'))};
}

void append_journal_entry(Bytes& bytes, std::uint64_t fingerprint, const BlockResult& result) {
  append_framed(bytes, entry_marker, result.index, fingerprint, std::as_bytes(std::span(result.values)));
}

std::size_t journal_entry_bytes(std::size_t values) { return sizeof(JournalWords) + values * sizeof(double); }

std::optional<std::vector<double>> decode_journal_entry(std::span<const std::byte> entry,
                                                        std::uint64_t fingerprint, std::size_t index) {
  JournalWords words{};
  std::memcpy(words.data(), entry.data(), sizeof words);
  const auto body = entry.subspan(sizeof words);
  if (words != JournalWords{entry_marker, index, checksum(body, fingerprint + index)}) return std::nullopt;
  std::vector<double> values(body.size() / sizeof(double));
  std::memcpy(values.data(), body.data(), body.size());
  return values;
}

std::size_t scan_journal(const PosixFile& file, std::uint64_t fingerprint, const BlockPlan& plan,
                         const std::function<void(std::size_t, std::uint64_t)>& visit) {
  const std::uint64_t size = file.size();
  std::size_t damaged = 0;
  std::uint64_t sound_until = journal_header_bytes;
  bool torn = false;
  Bytes entry;
  for (auto offset = find_entry(file, sound_until, size); offset;) {
    JournalWords words{};
    file.read_at(*offset, std::as_writable_bytes(std::span(words)));
    const std::size_t index = words[1];
    std::uint64_t next = *offset + sizeof(std::uint64_t);
    if (index < plan.size()) {
      entry.resize(journal_entry_bytes(plan.value_count(plan.at(index))));
      torn = !file.read_at(*offset, entry);
      if (!torn && decode_journal_entry(entry, fingerprint, index)) {
        if (*offset != sound_until) ++damaged;
        visit(index, *offset);
        next = sound_until = *offset + entry.size();
      }
    }
    offset = find_entry(file, next, size);
  }
  return damaged + (!torn && sound_until + sizeof(JournalWords) <= size ? 1 : 0);
}

}  // namespace eccentra
