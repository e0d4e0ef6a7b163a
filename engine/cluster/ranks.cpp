#include "engine/cluster/ranks.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "engine/cluster/packet.hpp"

namespace eccentra {
namespace {

// A rank sizes its loans to last about this long: long beside the wait for the next one, and short enough
// that little is lost in a crash or left uneven at the end.
constexpr std::chrono::milliseconds loan_time{100};
constexpr std::size_t most_loan_blocks = 1024;

constexpr std::chrono::microseconds lender_nap{500};
constexpr std::chrono::microseconds borrower_nap{50};

}  // namespace

Cluster::Message await_message(Cluster& cluster) {
  for (;;) {
    if (std::optional<Cluster::Message> message = cluster.poll()) return std::move(*message);
    std::this_thread::sleep_for(borrower_nap);
  }
}

std::vector<std::string> ask_all_ranks(Cluster& cluster, const std::string& bytes) {
  std::vector<std::string> answers(static_cast<std::size_t>(cluster.size() - 1));
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, bytes);
  for (std::size_t i = 0; i < answers.size(); ++i) {
    Cluster::Message message = await_message(cluster);
    answers.at(static_cast<std::size_t>(message.from - 1)) = std::move(message.bytes);
  }
  return answers;
}

void serve_ranks(Cluster& cluster, BlockExchange& exchange, std::atomic<bool>& stop,
                 const std::atomic<bool>& failed) {
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, "");  // they may start asking
  for (int present = cluster.size() - 1; present > 0 && !failed;) {
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) {
      std::this_thread::sleep_for(lender_nap);
      continue;
    }
    PacketReader request(message->bytes);
    const std::size_t systems_wanted = request.get();
    const std::size_t blocks_wanted = request.get();
    if (request.get() != 0) stop = true;
    if (systems_wanted == 0) {
      --present;
    } else {
      std::vector<std::size_t> loan = exchange.take(systems_wanted);
      for (bool more = !loan.empty(); more && loan.size() < blocks_wanted;) {
        const std::vector<std::size_t> extra = exchange.take(1);
        loan.insert(loan.end(), extra.begin(), extra.end());
        more = !extra.empty();
      }
      PacketWriter reply;
      reply.put_array(loan);
      cluster.send(message->from, reply.bytes());
    }
    std::vector<BlockResult> results(request.get());
    for (BlockResult& result : results) {
      result.index = request.get();
      result.promoted = request.get();
      result.values = request.get_array<std::vector<double>>();
    }
    exchange.deliver(std::move(results));
  }
}

RemoteExchange::RemoteExchange(Cluster& cluster, const BlockPlan& plan, std::size_t threads,
                               const std::atomic<bool>& stop)
    : cluster_(cluster), plan_(plan), loan_blocks_(threads), stop_(stop) {
  await_message(cluster_);
  last_loan_ = std::chrono::steady_clock::now();
}

void RemoteExchange::send_results(std::size_t systems_wanted) {
  PacketWriter request;
  request.put(systems_wanted);
  request.put(loan_blocks_);
  request.put(stop_ ? 1 : 0);
  request.put(finished_.size());
  for (const BlockResult& result : std::exchange(finished_, {})) {
    request.put(result.index);
    request.put(result.promoted);
    request.put_array(result.values);
  }
  cluster_.send(0, request.bytes());
}

std::vector<std::size_t> RemoteExchange::take(std::size_t systems) {
  const std::scoped_lock lock(mutex_);
  if (stop_) return {};
  if (borrowed_.empty()) {
    const auto now = std::chrono::steady_clock::now();
    const auto lasted = now - std::exchange(last_loan_, now);
    if (lasted < loan_time / 2) loan_blocks_ = std::min(2 * loan_blocks_, most_loan_blocks);
    if (lasted > loan_time * 2) loan_blocks_ = (loan_blocks_ + 1) / 2;
    send_results(systems);
    const std::string reply = await_message(cluster_).bytes;
    const auto loan = PacketReader(reply).get_array<std::vector<std::size_t>>();
    borrowed_.assign(loan.begin(), loan.end());
  }
  std::vector<std::size_t> indices;
  for (std::size_t taken = 0; taken < systems && !borrowed_.empty(); borrowed_.pop_front()) {
    indices.push_back(borrowed_.front());
    taken += plan_.at(borrowed_.front()).count;
  }
  return indices;
}

void RemoteExchange::deliver(std::vector<BlockResult> results) {
  const std::scoped_lock lock(mutex_);
  std::move(results.begin(), results.end(), std::back_inserter(finished_));
}

void RemoteExchange::leave() { send_results(0); }

}  // namespace eccentra
