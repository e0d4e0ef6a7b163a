#include "engine/cluster/ranks.hpp"

#include <chrono>
#include <thread>
#include <utility>

namespace eccentra {
namespace {

constexpr std::chrono::microseconds waiting_nap{50};

}  // namespace

Cluster::Message await_message(Cluster& cluster) {
  for (;;) {
    if (std::optional<Cluster::Message> message = cluster.poll()) return std::move(*message);
    std::this_thread::sleep_for(waiting_nap);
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

}  // namespace eccentra
