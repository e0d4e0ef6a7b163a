#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

#include "engine/campaign/workers.hpp"
#include "io/run/assembler.hpp"

namespace eccentra {

/// How far a run, or one shard of it, has come.
struct Progress {
  double analyses = 0;
  double analyses_done = 0;
  double analyses_resumed = 0;  ///< Done before this process started.
  double cost = 0;              ///< In BlockPlan's measure.
  double cost_done = 0;
  double cost_resumed = 0;
  std::size_t blocks_left = 0;
  std::size_t promoted = 0;  ///< Analyses that needed double precision after single was tried.
};

using OnProgress = std::function<void(const Progress&)>;

/// Hands out the blocks that the store lacks, and passes results on to the store and the assembler.
class Ledger final : public BlockExchange {
 public:
  /// @param assembler  Null for a shard, which only stores its blocks.
  /// @param stop       Once set, no more blocks are handed out.
  Ledger(const BlockPlan& plan, const Shard& shard, BlockStore& store, Assembler* assembler,
         const std::atomic<bool>& stop, OnProgress on_progress);

  std::vector<std::size_t> take(std::size_t systems) override;
  void deliver(std::vector<BlockResult> results) override;

  /// For when no thread is delivering.
  const Progress& progress() const { return progress_; }

 private:
  void count_done(const Block& block);

  const BlockPlan& plan_;
  BlockStore& store_;
  Assembler* assembler_;
  const std::atomic<bool>& stop_;
  OnProgress on_progress_;

  std::mutex taking_;
  std::vector<bool> wanted_;
  std::size_t next_ = 0;

  std::mutex delivering_;
  Progress progress_;
};

}  // namespace eccentra
