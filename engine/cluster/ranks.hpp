#pragma once

#include <string>
#include <vector>

#include "engine/cluster/cluster.hpp"

namespace eccentra {

/// Waits for a message without keeping a core busy.
Cluster::Message await_message(Cluster& cluster);

/// On rank 0: sends `bytes` to every other rank, and returns each one's answer.
std::vector<std::string> ask_all_ranks(Cluster& cluster, const std::string& bytes);

}  // namespace eccentra
