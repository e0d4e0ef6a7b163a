#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "engine/results/results.hpp"
#include "support/array_cut.hpp"

namespace eccentra {

/// A run of systems under one record, or a small grid under several: the unit of work, of storage and of
/// resuming. It is one chunk of each variable in the results file.
struct Block {
  std::size_t record = 0;
  bool spectrum = false;  ///< The systems are the uncoupled oscillators, numbered [damping][period].
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t analyses = 0;  ///< The structures whose first storey is among the systems, times the records.
  std::size_t records = 1;
  std::size_t part = 0;  ///< Blocks of one kind and one part have the same systems.
};

struct BlockResult {
  std::size_t index = 0;
  std::vector<double> values;  ///< [variable][record][system], or [record][system] for a spectrum block
  std::size_t promoted = 0;    ///< Systems that needed double precision after single was tried.
};

/// Part `number` of `count`, from 1.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
};

/// The most systems in a block of a campaign.
/// @param system_bytes  Of one system's modes and weights.
/// @param yields        Such analyses take a hundred times longer.
std::size_t systems_in_a_block(const ResultsHeader& header, std::size_t system_bytes, bool yields);

/// A campaign cut into numbered blocks. The cut depends on the campaign alone, which is why no value depends
/// on threads, ranks, shards or resuming.
///
/// The blocks form a table. A row is some consecutive records, most often one; along it come the parts of the
/// spectrum, then those of the grid.
class BlockPlan {
 public:
  explicit BlockPlan(const ResultsHeader& header);

  std::size_t size() const { return rows() * row_blocks(); }
  std::size_t rows() const { return divide_up(records_.size(), row_records_); }
  std::size_t row_records() const { return row_records_; }
  std::size_t row_blocks() const { return spectrum_.parts() + grid_.parts(); }
  const ArrayCut& cut(bool spectrum) const { return spectrum ? spectrum_ : grid_; }

  /// Of all the records in a row.
  std::size_t row_samples(std::size_t row) const;

  Block at(std::size_t index) const;

  /// Roughly proportional to the time that a block takes.
  std::uint64_t cost(const Block& block) const;

  /// Visits every block with the number of its shard. Each shard has a few long runs of equal cost, so that
  /// it seldom writes beside another.
  void deal(std::size_t shards, const std::function<void(std::size_t index, std::size_t shard)>& visit) const;

 private:
  struct RecordSize {
    std::size_t samples;
    double dt;
  };

  std::vector<RecordSize> records_;
  std::vector<double> periods_;
  std::size_t slice_;
  std::size_t variables_;
  std::size_t storeys_;
  ArrayCut spectrum_;
  ArrayCut grid_;
  std::size_t row_records_ = 1;
};

}  // namespace eccentra
