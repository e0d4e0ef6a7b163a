#pragma once

// How ranks share a campaign. Rank 0 owns the exchange and all files. The others borrow blocks from it as
// they become free, and return the results with their next request.

#include <atomic>
#include <chrono>
#include <cstddef>
#include <deque>
#include <mutex>
#include <string>
#include <vector>

#include "engine/campaign/workers.hpp"
#include "engine/cluster/cluster.hpp"

namespace eccentra {

/// Waits for a message without keeping a core busy.
Cluster::Message await_message(Cluster& cluster);

/// On rank 0: sends `bytes` to every other rank, and returns each one's answer.
std::vector<std::string> ask_all_ranks(Cluster& cluster, const std::string& bytes);

/// On rank 0: lends blocks to the other ranks until each has left.
/// @param stop  Set here if a rank leaves because it was told to stop. Once set, no more is lent.
/// @param failed  Once set, this returns at once; the caller must then abort the job.
void serve_ranks(Cluster& cluster, BlockExchange& exchange, std::atomic<bool>& stop,
                 const std::atomic<bool>& failed);

/// On any other rank: rank 0's exchange.
class RemoteExchange final : public BlockExchange {
 public:
  RemoteExchange(Cluster& cluster, const BlockPlan& plan, std::size_t threads, const std::atomic<bool>& stop);

  std::vector<std::size_t> take(std::size_t systems) override;
  void deliver(std::vector<BlockResult> results) override;

  /// Returns the last results.
  void leave();

 private:
  void send_results(std::size_t systems_wanted);

  Cluster& cluster_;
  const BlockPlan& plan_;
  std::size_t loan_blocks_;
  std::chrono::steady_clock::time_point last_loan_;
  const std::atomic<bool>& stop_;
  std::mutex mutex_;
  std::deque<std::size_t> borrowed_;
  std::vector<BlockResult> finished_;
};

}  // namespace eccentra
