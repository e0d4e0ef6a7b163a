#pragma once

// The released calls that run a campaign on a Backend.

#include "engine/released/backend_choice.hpp"
#include "io/run/campaign_run.hpp"

namespace eccentra {

/// As RunSetup. It never changes.
struct RunOptions {
  std::filesystem::path output;
  std::optional<Shard> shard;
  bool restart = false;
  bool force = false;
  Hardware hardware;
  Cluster* cluster = nullptr;
  Warn warn;
  OnProgress on_progress;
};

/// As compute_campaign(), rehearse_campaign() and processor_request().
Progress run_campaign(const Campaign& campaign, const RunOptions& options, std::atomic<bool>& stop);
void rehearse_start(const Campaign& campaign, const RunOptions& options);
BackendRequest backend_request(const Campaign& campaign, const RunOptions& options);

}  // namespace eccentra
