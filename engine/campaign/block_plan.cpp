#include "engine/campaign/block_plan.hpp"

#include <algorithm>
#include <bit>
#include <queue>
#include <utility>

namespace eccentra {
namespace {

// A block takes a few milliseconds on one core, and holds whole vectors of systems. Blocks of tall buildings
// are cut shorter, since each storey has the weights of every mode.
constexpr std::size_t block_system_steps = std::size_t{1} << 24;
constexpr std::size_t fewest_block_systems = 64;
constexpr std::size_t most_block_systems = 4096;

std::size_t blocks_for(std::size_t systems, std::size_t block_systems) {
  return (systems + block_systems - 1) / block_systems;
}

}  // namespace

BlockPlan::BlockPlan(const ResultsHeader& header)
    : starts_{0},
      periods_(header.grid.periods()),
      systems_(header.grid.size()),
      oscillators_(header.grid.dampings().size() * periods_.size()),
      variables_(header.variables.size()),
      storeys_(header.grid.storeys()) {
  for (const RecordInfo& record : header.records) {
    const std::size_t size =
        std::max(std::bit_floor(std::min(block_system_steps / record.samples, most_block_systems) /
                                (storeys_ / 16 + 1)),
                 fewest_block_systems);
    records_.push_back({record.samples, record.dt, size});
    starts_.push_back(starts_.back() + blocks_for(oscillators_, size) + blocks_for(systems_, size));
  }
}

Block BlockPlan::at(std::size_t index) const {
  const auto record =
      static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), index) - starts_.begin()) - 1;
  const std::size_t size = records_.at(record).block_systems;
  const std::size_t within = index - starts_[record];
  const std::size_t spectrum_blocks = blocks_for(oscillators_, size);
  const bool spectrum = within < spectrum_blocks;
  const std::size_t first = (spectrum ? within : within - spectrum_blocks) * size;
  const std::size_t count = std::min(size, (spectrum ? oscillators_ : systems_) - first);
  return {record, spectrum, first, count,
          spectrum ? 0 : blocks_for(first + count, storeys_) - blocks_for(first, storeys_)};
}

std::uint64_t BlockPlan::cost(const Block& block) const {
  // A step costs more the shorter the period, since strides shorten and more of the record is searched.
  const RecordSize& record = records_[block.record];
  const std::size_t slice = block.spectrum ? 1 : systems_ / oscillators_;
  const std::size_t end = block.first + block.count;
  double weighted_systems = 0;
  for (std::size_t from = block.first; from < end;) {
    const std::size_t to = std::min(end, (from / slice + 1) * slice);
    const double period = periods_[from / slice % periods_.size()];
    weighted_systems += static_cast<double>(to - from) * (1 + 60 * record.dt / period);
    from = to;
  }
  return static_cast<std::uint64_t>(weighted_systems * static_cast<double>(record.samples + 500) / 64) + 1;
}

void BlockPlan::deal(std::size_t shards, const std::function<void(std::size_t, std::size_t)>& visit) const {
  using Load = std::pair<std::uint64_t, std::size_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (std::size_t shard = 1; shard <= std::min(shards, size()); ++shard) loads.emplace(0, shard);
  for (std::size_t index = 0; index < size(); ++index) {
    const Load lightest = loads.top();
    loads.pop();
    visit(index, lightest.second);
    loads.emplace(lightest.first + cost(at(index)), lightest.second);
  }
}

}  // namespace eccentra
