#include "io/run/ledger.hpp"

#include <utility>

namespace eccentra {

Ledger::Ledger(const BlockPlan& plan, const Shard& shard, BlockStore& store, Assembler* assembler,
               const std::atomic<bool>& stop, OnProgress on_progress)
    : plan_(plan),
      store_(store),
      assembler_(assembler),
      stop_(stop),
      on_progress_(std::move(on_progress)),
      wanted_(plan.size()) {
  plan.deal(shard.count, [&](std::size_t index, std::size_t owner) {
    if (owner != shard.number) return;
    const Block block = plan.at(index);
    progress_.analyses += static_cast<double>(block.analyses);
    progress_.cost += static_cast<double>(plan.cost(block));
    ++progress_.blocks_left;
    wanted_[index] = !store.has(index);
    if (store.has(index)) count_done(block);
  });
  progress_.analyses_resumed = progress_.analyses_done;
  progress_.cost_resumed = progress_.cost_done;
  if (on_progress_) on_progress_(progress_);
}

void Ledger::count_done(const Block& block) {
  progress_.analyses_done += static_cast<double>(block.analyses);
  progress_.cost_done += static_cast<double>(plan_.cost(block));
  --progress_.blocks_left;
}

std::vector<std::size_t> Ledger::take(std::size_t systems) {
  const std::scoped_lock lock(taking_);
  std::vector<std::size_t> indices;
  // A tiny block counts for more than it holds, which bounds the records that one parcel keeps in memory.
  constexpr std::size_t least_charge = 256;
  for (std::size_t taken = 0; taken < systems && next_ < plan_.size() && !stop_; ++next_) {
    if (!wanted_[next_]) continue;
    indices.push_back(next_);
    taken += std::max(plan_.at(next_).count, least_charge);
  }
  return indices;
}

void Ledger::deliver(std::vector<BlockResult> results) {
  const std::scoped_lock lock(delivering_);
  for (const BlockResult& result : results) {
    store_.add(result);
    count_done(plan_.at(result.index));
    progress_.promoted += result.promoted;
  }
  if (assembler_ != nullptr) assembler_->catch_up(stop_);
  if (on_progress_) on_progress_(progress_);
}

}  // namespace eccentra
