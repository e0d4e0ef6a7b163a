#include "io/run/block_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

namespace eccentra {
namespace {

constexpr unsigned offset_bits = 44;  // journals up to 17 TB, and a million of them
constexpr std::size_t most_gathered_bytes = std::size_t{1} << 24;
constexpr std::size_t most_open_journals = 256;
constexpr std::chrono::milliseconds shortest_write_interval{500};
constexpr std::chrono::milliseconds longest_write_interval{2000};

}  // namespace

BlockStore::BlockStore(const BlockPlan& plan, std::uint64_t fingerprint)
    : plan_(plan), fingerprint_(fingerprint), places_(plan.size()) {}

void BlockStore::place(std::size_t index, std::size_t journal, std::uint64_t offset) {
  places_.at(index) = journal << offset_bits | offset;  // never 0, since a header comes first
}

std::optional<JournalHeader> BlockStore::check_owner(const std::filesystem::path& journal) const {
  std::optional<JournalHeader> header = read_journal_header(PosixFile(journal, O_RDONLY));
  if (header && header->fingerprint != fingerprint_)
    throw InputError(journal.string(),
                     "holds work of another campaign; remove this file, or start over with --restart");
  return header;
}

void BlockStore::load(const std::filesystem::path& journal, const Warn& warn) {
  const std::optional<JournalHeader> header = check_owner(journal);
  const PosixFile file(journal, O_RDONLY);
  const std::size_t damaged =
      scan_journal(file, fingerprint_, plan_, [&](std::size_t index, std::uint64_t offset) {
        place(index, journals_.size(), offset);
        backends_.insert(header ? header->backend : "unknown");
      });
  journals_.push_back(journal);
  if (damaged > 0)
    warn(fmt::format("{} is damaged in {} {}; the blocks there count as not done", journal.string(), damaged,
                     damaged == 1 ? "place" : "places"));
}

void BlockStore::write_to(const std::filesystem::path& journal, const std::string& backend) {
  journals_.push_back(journal);
  header_ = encode_journal_header({fingerprint_, backend});
  written_bytes_ = header_.size();
  begun_ = last_write_ = Clock::now();
}

void BlockStore::add(const BlockResult& result) {
  if (gathering_.empty()) gathering_.reserve(most_gathered_bytes + journal_entry_bytes(result.values.size()));
  place(result.index, journals_.size() - 1, written_bytes_ + pending_.size() + gathering_.size());
  append_journal_entry(gathering_, fingerprint_, result);
  const auto interval = std::clamp<Clock::duration>((last_write_ - begun_) / 4, shortest_write_interval,
                                                    longest_write_interval);
  if (gathering_.size() >= most_gathered_bytes || Clock::now() - last_write_ >= interval) start_writing();
}

std::vector<double> BlockStore::read(std::size_t index) {
  const std::size_t journal = places_[index] >> offset_bits;
  const std::uint64_t offset = places_[index] & ((std::uint64_t{1} << offset_bits) - 1);
  const std::size_t size = journal_entry_bytes(plan_.value_count(plan_.at(index)));
  std::optional<std::vector<double>> values;
  if (!header_.empty() && journal + 1 == journals_.size() && offset >= written_bytes_) {
    const std::uint64_t within = offset - written_bytes_;
    const auto entry = within < pending_.size()
                           ? std::span(pending_).subspan(within, size)
                           : std::span(gathering_).subspan(within - pending_.size(), size);
    values = decode_journal_entry(entry, fingerprint_, index);
  } else {
    if (readers_.size() >= most_open_journals && !readers_.contains(journal))
      readers_.erase(std::prev(readers_.end()));
    Bytes entry(size);
    if (readers_.try_emplace(journal, journals_[journal], O_RDONLY).first->second.read_at(offset, entry))
      values = decode_journal_entry(entry, fingerprint_, index);
  }
  if (!values) throw RunError(journals_[journal].string() + " was damaged while in use");
  return std::move(*values);
}

void BlockStore::write_pending() {
  if (!writer_) {
    if (!std::filesystem::exists(journals_.back())) write_durably(journals_.back(), header_);
    writer_.emplace(journals_.back(), O_WRONLY | O_APPEND);
  }
  writer_->append(pending_);
  writer_->sync();
}

void BlockStore::finish_writing() {
  if (broken_) throw RunError("cannot write " + journals_.back().string());
  if (!writing_.valid()) return;
  broken_ = true;  // after a failure the file's length is unknown, so nothing may follow
  writing_.get();
  broken_ = false;
  written_bytes_ += pending_.size();
  pending_.clear();
}

void BlockStore::start_writing() {
  finish_writing();
  pending_.swap(gathering_);
  last_write_ = Clock::now();
  writing_ = std::async(std::launch::async, [this] { write_pending(); });
}

void BlockStore::flush() {
  start_writing();
  finish_writing();
}

void BlockStore::settle() noexcept {
  if (writing_.valid()) writing_.wait();
}

}  // namespace eccentra
