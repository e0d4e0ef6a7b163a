#include "io/run/ledger.hpp"

#include <algorithm>
#include <utility>

namespace eccentra {

Ledger::Ledger(const Setup& setup, const std::atomic<bool>& stop, OnProgress on_progress)
    : store_(setup.store),
      plan_(store_.plan()),
      processor_(setup.processor),
      stop_(stop),
      on_progress_(std::move(on_progress)),
      wanted_(plan_.size()),
      order_(plan_, setup.held),
      backends_(setup.backends),
      journal_(setup.journal, store_.fingerprint()),
      values_(store_.values_file(), store_.layout(), setup.role,
              [this](std::span<const JournalEntry> entries) { journal_.append(entries, backends()); }) {}

void Ledger::begin(const Shard& shard) {
  plan_.deal(shard.count, [&](std::size_t index, std::size_t owner) {
    if (owner != shard.number) return;
    const Block block = plan_.at(index);
    progress_.analyses += static_cast<double>(block.analyses);
    progress_.cost += static_cast<double>(plan_.cost(block));
    ++progress_.blocks_left;
    wanted_[index] = !store_.has(index);
    if (store_.has(index)) count_done(block);
  });
  untaken_ = progress_.blocks_left;
  progress_.analyses_resumed = progress_.analyses_done;
  progress_.cost_resumed = progress_.cost_done;
  if (on_progress_) on_progress_(progress_);
}

void Ledger::count_done(const Block& block) {
  progress_.analyses_done += static_cast<double>(block.analyses);
  progress_.cost_done += static_cast<double>(plan_.cost(block));
  --progress_.blocks_left;
}

std::vector<std::size_t> Ledger::take(std::size_t most) {
  const std::scoped_lock lock(taking_);
  std::vector<std::size_t> indices;
  while (indices.size() < most && untaken_ > 0 && !stop_) {
    const std::size_t index = order_.next().value();
    if (!wanted_[index]) continue;
    indices.push_back(index);
    --untaken_;
  }
  return indices;
}

std::vector<std::size_t> Ledger::lend(std::size_t most, std::size_t ranks) {
  return take(std::clamp<std::size_t>(untaken_ / (2 * ranks), 1, most));
}

void Ledger::deliver(const BlockResult& result) {
  thread_local Bytes extent;
  const JournalEntry entry{result.index, store_.layout().encode(result, extent)};
  name_backends(processor_.description());
  values_.write(entry, extent);
  count({&entry, 1}, result.promoted);
}

void Ledger::receive(const LedgerReport& report) {
  name_backends(report.backend);
  if (report.extents.empty()) values_.add(report.entries);
  std::span<const std::byte> rest = report.extents;
  Bytes extent;
  for (std::size_t e = 0; !rest.empty(); ++e) {
    const JournalEntry& entry = report.entries.at(e);
    const std::size_t size = store_.layout().extent_bytes(plan_.at(entry.block).spectrum);
    if (size > rest.size()) throw RunError("a rank sent a broken block; do all run the same program?");
    extent.assign(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(size));
    values_.write(entry, extent);
    rest = rest.subspan(size);
  }
  count(report.entries, report.promoted);
}

void Ledger::count(std::span<const JournalEntry> entries, std::size_t promoted) {
  const std::scoped_lock lock(counting_);
  for (const JournalEntry& entry : entries) {
    store_.add(entry);
    count_done(plan_.at(entry.block));
  }
  progress_.promoted += promoted;
  if (on_progress_) on_progress_(progress_);
}

void Ledger::name_backends(const std::string& names) {
  const std::scoped_lock lock(naming_);
  if (backends_.find(names) == std::string::npos) add_backends(backends_, names);
}

std::string Ledger::backends() {
  const std::scoped_lock lock(naming_);
  return backends_;
}

}  // namespace eccentra
