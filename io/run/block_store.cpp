#include "io/run/block_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>

#include "io/run/manifest.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"
#include "support/system.hpp"

namespace eccentra {

BlockStore::BlockStore(const WorkFolder& folder, const ResultsHeader& header)
    : layout_(header),
      fingerprint_(eccentra::fingerprint(header)),
      values_file_(folder.values_file(fingerprint_)),
      seals_(plan().size()) {}

std::optional<JournalHeader> BlockStore::check_owner(const std::filesystem::path& journal) const {
  std::optional<JournalHeader> header = read_journal_header(PosixFile(journal, O_RDONLY));
  if (header && header->fingerprint != fingerprint_)
    throw InputError(
        journal.string(),
        "holds work of another campaign; remove this file, or start over with " + mention::toggle("restart"));
  return header;
}

bool BlockStore::is_sound(const PosixFile& values, const JournalEntry& entry) const {
  const bool spectrum = plan().at(entry.block).spectrum;
  thread_local Bytes extent;
  extent.resize(layout_.extent_bytes(spectrum));
  if (!values.read_at(layout_.offset(entry.block), extent)) return false;
  const std::optional<std::uint64_t> seal = layout_.seal_of(spectrum, extent);
  return seal && (*seal | 1U) == (entry.seal | 1U);
}

void BlockStore::load(std::span<const JournalFile> journals, const Warn& warn) {
  std::optional<PosixFile> values;
  if (std::filesystem::exists(values_file_)) {
    values.emplace(values_file_, O_RDONLY);
    // Reading ahead would cache pages that another machine has yet to write.
    forbid_reading_ahead(values->descriptor());
  }
  std::vector<bool> listed(seals_.size());
  for (const JournalFile& journal : journals) {
    const std::optional<JournalHeader> header = check_owner(journal.path);
    const auto take_in = [&](std::span<const JournalEntry> entries) {
      std::vector<char> sound(entries.size());
      tbb::parallel_for(std::size_t{0}, entries.size(), [&](std::size_t e) {
        sound[e] =
            static_cast<char>(values && entries[e].block < seals_.size() && is_sound(*values, entries[e]));
      });
      for (std::size_t e = 0; e < entries.size(); ++e) {
        if (entries[e].block < listed.size()) listed[entries[e].block] = true;
        if (sound[e] != 0) add(entries[e]);
      }
      if (std::ranges::count(sound, 1) > 0) add_backends(backends_, header ? header->backend : "unknown");
    };
    if (scan_journal(PosixFile(journal.path, O_RDONLY), fingerprint_, take_in) > 0 || !header)
      warn(journal.path.string() + " is damaged; any blocks that it no longer lists count as not done");
  }
  std::size_t damaged = 0;
  for (std::size_t index = 0; index < listed.size(); ++index) damaged += listed[index] && !has(index) ? 1 : 0;
  if (damaged > 0)
    warn(fmt::format("{} is damaged or missing in {}, which will count as not done", values_file_.string(),
                     readable_count(damaged, "block")));
}

void BlockStore::require_no_gaps() const {
  const PosixFile values(values_file_, O_RDONLY);
  for (std::size_t index = 0; index < seals_.size(); ++index) {
    const auto from = static_cast<off_t>(layout_.offset(index));
    const auto gap = static_cast<std::uint64_t>(std::max(lseek(values.descriptor(), from, SEEK_HOLE), from));
    while (index < seals_.size() && layout_.offset(index + 1) <= gap) ++index;
    // Some file systems make gaps of true zeros.
    if (index < seals_.size() && !is_sound(values, {index, seals_[index]}))
      throw RunError(values_file_.string() + " was damaged while in use");
  }
}

}  // namespace eccentra
