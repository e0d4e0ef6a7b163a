#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>
#include <optional>

#include "io/results/results_writer.hpp"
#include "io/run/block_store.hpp"

namespace eccentra {

/// Blocks must come in the order of their plan.
void append_block(ResultsWriter& writer, const Block& block, std::span<const double> values);

/// Builds the results file aside, from blocks in their order, and gives it its name when it is whole. If it
/// is destroyed before that, it leaves nothing.
class Assembler {
 public:
  /// @param header  Its back end is joined with those that computed the stored blocks.
  Assembler(const WorkFolder& folder, ResultsHeader header, const BlockPlan& plan, BlockStore& store);

  /// Writes as many of the next blocks as the store has, or until `stop` is set.
  void catch_up(const std::atomic<bool>& stop);

  /// Replaces the output with the complete file, and removes the work folder.
  void publish();

 private:
  struct Temporary {
    std::filesystem::path path;
    ~Temporary();
  };

  const WorkFolder& folder_;
  const BlockPlan& plan_;
  BlockStore& store_;
  ResultsHeader header_;
  Temporary temporary_;
  std::optional<ResultsWriter> writer_;
  std::optional<PosixFile> for_syncing_;
  std::size_t next_ = 0;
  std::size_t unsynced_values_ = 0;
};

}  // namespace eccentra
