#include "io/run/journal.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

#include "support/checksum.hpp"

namespace eccentra {
namespace {

constexpr std::uint64_t journal_marker = 0x324c4e524a434345;  // "ECCJRNL2"

struct StoredHeader {
  std::uint64_t marker = journal_marker;
  std::uint64_t fingerprint = 0;
  std::uint64_t sum = 0;
  std::array<char, 1000> backend{};

  std::uint64_t expected_sum() const { return checksum(std::as_bytes(std::span(backend)), fingerprint); }
};

struct StoredEntry {
  JournalEntry entry;
  std::uint64_t sum = 0;
};

std::uint64_t entry_sum(const JournalEntry& entry, std::uint64_t fingerprint) {
  return checksum(std::as_bytes(std::span(&entry, 1)), fingerprint);
}

}  // namespace

std::optional<JournalHeader> read_journal_header(const PosixFile& file) {
  StoredHeader header;
  // The marker is not compared, so that a journal of an earlier form is known as another campaign's.
  if (!file.read_at(0, std::as_writable_bytes(std::span(&header, 1))) || header.sum != header.expected_sum())
    return std::nullopt;
  return JournalHeader{header.fingerprint, {header.backend.begin(), std::ranges::find(header.backend, '\0')}};
}

std::size_t scan_journal(const PosixFile& file, std::uint64_t fingerprint,
                         const std::function<void(std::span<const JournalEntry>)>& visit) {
  const std::uint64_t size = file.size();
  std::size_t damaged = 0;
  std::vector<StoredEntry> stored;
  for (std::uint64_t offset = sizeof(StoredHeader); offset + sizeof(StoredEntry) <= size;
       offset += stored.size() * sizeof(StoredEntry)) {
    stored.resize(std::min<std::uint64_t>((size - offset) / sizeof(StoredEntry), 4096));
    if (!file.read_at(offset, std::as_writable_bytes(std::span(stored)))) break;
    std::vector<JournalEntry> sound;
    for (const StoredEntry& one : stored)
      if (one.sum == entry_sum(one.entry, fingerprint)) sound.push_back(one.entry);
    damaged += stored.size() - sound.size();
    visit(sound);
  }
  return damaged;
}

void JournalWriter::append(std::span<const JournalEntry> entries, const std::string& backend) {
  if (!file_ || backend != backend_) {
    StoredHeader header{.fingerprint = fingerprint_};
    backend.copy(header.backend.data(), header.backend.size());
    header.sum = header.expected_sum();
    const auto bytes = std::as_bytes(std::span(&header, 1));
    if (file_) {
      file_->write_at(0, bytes);
    } else {
      write_durably(path_, bytes);
      file_.emplace(path_, O_WRONLY);
      size_ = bytes.size();
    }
    backend_ = backend;
  }
  if (entries.empty()) return;
  std::vector<StoredEntry> stored;
  stored.reserve(entries.size());
  for (const JournalEntry& entry : entries) stored.push_back({entry, entry_sum(entry, fingerprint_)});
  file_->write_at(size_, std::as_bytes(std::span(stored)));
  size_ += stored.size() * sizeof(StoredEntry);
  file_->sync();
}

std::vector<std::string> split_backends(const std::string& list) {
  std::vector<std::string> names;
  for (std::size_t first = 0, end = 0; first < list.size(); first = end + 2) {
    end = std::min(list.find("; ", first), list.size());
    names.push_back(list.substr(first, end - first));
  }
  return names;
}

void add_backends(std::string& list, const std::string& more) {
  if (list == more) return;
  for (const std::string& name : split_backends(more))
    if (std::ranges::count(split_backends(list), name) == 0) list += (list.empty() ? "" : "; ") + name;
}

}  // namespace eccentra
