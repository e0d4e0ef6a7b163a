#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "engine/campaign/block_order.hpp"
#include "io/run/block_store.hpp"
#include "io/run/values_file.hpp"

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

/// Of analyses that all count alike.
inline Progress counted_progress(std::size_t done, std::size_t total) {
  const auto part = static_cast<double>(done);
  const auto whole = static_cast<double>(total);
  return {.analyses = whole,
          .analyses_done = part,
          .cost = whole,
          .cost_done = part,
          .blocks_left = total - done};
}

using OnProgress = std::function<void(const Progress&)>;

/// Blocks that another rank has finished.
struct LedgerReport {
  std::vector<JournalEntry> entries;
  Bytes extents;  ///< Theirs in turn; empty if that rank has written them.
  std::size_t promoted = 0;
  std::string backend;
};

/// Hands out the blocks that the store lacks, and records them as they are done. It keeps a journal, but a
/// run that ends within half a second never writes it.
class Ledger final : public BlockExchange {
 public:
  struct Setup {
    BlockStore& store;
    std::filesystem::path journal;
    ValuesFile::Role role;
    WorkingSet held;
    const Processor& processor;  ///< This process's.
    std::string backends;        ///< Those of all ranks.
  };

  /// Opens the file of values.
  /// @param stop  Once set, no more blocks are handed out.
  Ledger(const Setup& setup, const std::atomic<bool>& stop, OnProgress on_progress);

  /// Makes the journal now, so that other shards see this one.
  void announce() { journal_.append({}, backends()); }

  /// Once the store is loaded, and before any block is taken.
  void begin(const Shard& shard);

  std::vector<std::size_t> take(std::size_t most) override;
  void deliver(const BlockResult& result) override;

  /// As take(), but fewer towards the end, so that all ranks finish together.
  std::vector<std::size_t> lend(std::size_t most, std::size_t ranks);
  void receive(const LedgerReport& report);

  /// Returns when the journal exists and lists every block so far.
  void flush() { values_.flush(); }

  ValuesFile& values() { return values_; }
  const std::filesystem::path& values_file() const { return store_.values_file(); }
  std::string backends();

  /// For when no thread is delivering.
  const Progress& progress() const { return progress_; }

 private:
  void count(std::span<const JournalEntry> entries, std::size_t promoted);
  void count_done(const Block& block);
  void name_backends(const std::string& names);

  BlockStore& store_;
  const BlockPlan& plan_;
  const Processor& processor_;
  const std::atomic<bool>& stop_;
  OnProgress on_progress_;

  std::mutex taking_;
  std::vector<bool> wanted_;
  BlockOrder order_;
  std::atomic<std::size_t> untaken_ = 0;

  std::mutex counting_;
  Progress progress_;

  std::mutex naming_;
  std::string backends_;

  JournalWriter journal_;
  ValuesFile values_;  ///< Last, since its thread writes the journal.
};

}  // namespace eccentra
