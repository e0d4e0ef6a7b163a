#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "engine/results/results.hpp"

namespace eccentra {

/// A run of systems under one record: the unit of work, of storage and of resuming.
struct Block {
  std::size_t record = 0;
  bool spectrum = false;  ///< The systems are the uncoupled oscillators, numbered [damping][period].
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t analyses = 0;  ///< The structures whose first storey is among the systems.
};

struct BlockResult {
  std::size_t index = 0;
  std::vector<double> values;  ///< [variable][system], or [system] for a spectrum block
  std::size_t promoted = 0;    ///< Systems that needed double precision after single was tried.
};

/// Part `number` of `count`, from 1.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
};

/// A campaign cut into numbered blocks, in the order in which results are stored. The cut depends on the
/// campaign alone, which is why no value depends on threads, ranks, shards or resuming.
class BlockPlan {
 public:
  explicit BlockPlan(const ResultsHeader& header);

  std::size_t size() const { return starts_.back(); }
  Block at(std::size_t index) const;
  std::size_t value_count(const Block& block) const {
    return block.count * (block.spectrum ? 1 : variables_);
  }

  /// Roughly proportional to the time that a block takes.
  std::uint64_t cost(const Block& block) const;

  /// Visits every block in order with the number of its shard. Each goes to the shard with the least cost so
  /// far.
  void deal(std::size_t shards, const std::function<void(std::size_t index, std::size_t shard)>& visit) const;

 private:
  struct RecordSize {
    std::size_t samples;
    double dt;
    std::size_t block_systems;
  };

  std::vector<RecordSize> records_;
  std::vector<std::size_t> starts_;  ///< The first block of each record, then the number of blocks.
  std::vector<double> periods_;
  std::size_t systems_;
  std::size_t oscillators_;
  std::size_t variables_;
  std::size_t storeys_;
};

}  // namespace eccentra
