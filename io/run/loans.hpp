#pragma once

// How ranks share a campaign. Rank 0 keeps the ledger, and the others borrow blocks from it as they become
// free. A rank that sees the work folder writes its blocks there itself, and reports them once they are
// synced. Any other sends them to rank 0, and warns of that.

#include <atomic>
#include <chrono>
#include <cstddef>
#include <deque>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/cluster/cluster.hpp"
#include "io/run/ledger.hpp"

namespace eccentra {

/// On rank 0: lends blocks to the other ranks until each has left.
/// @param token   A file that only this run has made, beside the file of values. A rank that finds it
///                sees the same folder, and not merely one of the same name.
/// @param stop    Set here if a rank leaves because it was told to stop. Once set, no more is lent.
/// @param failed  Once set, this returns at once; the caller must then abort the job.
void serve_ranks(Cluster& cluster, Ledger& ledger, const std::filesystem::path& token,
                 std::atomic<bool>& stop, const std::atomic<bool>& failed);

/// On any other rank: rank 0's ledger.
class RemoteExchange final : public BlockExchange {
 public:
  RemoteExchange(Cluster& cluster, const ResultsLayout& layout, const Workers& workers,
                 const std::atomic<bool>& stop, const Warn& warn);

  std::vector<std::size_t> take(std::size_t most) override;
  void deliver(const BlockResult& result) override;

  /// Reports the last blocks.
  void leave();

  /// The same, before this rank ends the job; it returns once rank 0 has recorded them.
  void give_up();

 private:
  /// @param wanted  How many blocks to borrow.
  void send_report(std::uint64_t purpose, std::size_t wanted = 0);

  Cluster& cluster_;
  const ResultsLayout& layout_;
  const Processor& processor_;
  const std::atomic<bool>& stop_;

  std::mutex talking_;
  std::size_t loan_blocks_;
  std::chrono::steady_clock::time_point last_loan_;
  std::deque<std::size_t> borrowed_;

  std::mutex gathering_;
  LedgerReport report_;

  std::optional<ValuesFile> values_;  ///< Last, since its thread adds to the report.
};

}  // namespace eccentra
