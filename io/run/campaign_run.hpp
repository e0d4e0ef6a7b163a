#pragma once

#include <atomic>
#include <filesystem>
#include <optional>

#include "engine/cluster/cluster.hpp"
#include "io/run/ledger.hpp"
#include "kernels/choose_processor.hpp"

namespace eccentra {

struct RunSetup {
  std::filesystem::path output;
  std::optional<Shard> shard;  ///< Compute only this part, for merge_shards() to join.
  bool restart = false;  ///< Drop unfinished work: this shard's own, or all if it is another campaign's.
  bool force = false;    ///< Replace a finished output.
  Workers workers;
  Cluster* cluster = nullptr;  ///< If set, this process is rank 0 and the others are in assist_campaign().
  Warn warn;
  OnProgress on_progress;  ///< Called from any thread, one at a time.
};

/// Runs a campaign that has passed preflight(), carrying on from any unfinished work for the same output.
/// @param stop  Set it, from any thread or a signal handler, to end early with the finished work kept.
/// @return The final progress; `blocks_left` is 0 unless the run was stopped.
/// @throws InputError before any work, if the output or the unfinished work is in the way.
/// @throws RunError if the work fails; what was finished is kept as far as the disk allows.
Progress compute_campaign(const Campaign& campaign, const RunSetup& setup, std::atomic<bool>& stop);

/// Checks the output and any unfinished work as compute_campaign() does at its start, but changes nothing.
/// What may have changed by the time of the run, such as an output that exists, is only warned of.
/// @throws InputError as that does.
void rehearse_campaign(const Campaign& campaign, const RunSetup& setup);

/// What choose_processor() should know of a run that has all its options but the back end. The campaign must
/// outlive the request.
ProcessorRequest processor_request(const Campaign& campaign, const RunSetup& setup);

/// Says so, if a campaign asked for single precision and some analyses took double.
void warn_of_promotions(const Campaign& campaign, const Progress& progress, const Warn& warn);

/// Warns if a campaign's finished results hold analyses that collapsed or did not converge.
void warn_of_losses(const Campaign& campaign, const std::filesystem::path& file, const Warn& warn);

}  // namespace eccentra
