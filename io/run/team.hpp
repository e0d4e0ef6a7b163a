#pragma once

// A run on several ranks: rank 0 leads and the others assist.

#include <atomic>
#include <filesystem>
#include <string>

#include "engine/cluster/cluster.hpp"
#include "io/run/ledger.hpp"

namespace eccentra {

/// On every rank, before all else: makes sure that all were started to do the same.
/// @param task  This rank's, in words such as "--shard 1/2".
/// @throws InputError on a rank whose task is not that of rank 0.
void agree_on_task(Cluster& cluster, const std::string& task);

/// On rank 0: lets the other ranks read the campaign, and waits until each has found it the same.
/// @param earlier  The back ends of the work that is carried on. The others must not look for themselves: NFS
/// would remember that the work folder was missing, after rank 0 has made it.
/// @return The back ends of all ranks, each named once.
std::string gather_team(Cluster& cluster, const ResultsHeader& header, const std::string& earlier);

/// On rank 0: computes with the other ranks until the ledger has no more blocks.
void lead_team(Cluster& cluster, const WorkFolder& folder, Ledger& ledger, const Campaign& campaign,
               const BlockPlan& plan, const Workers& workers, std::atomic<bool>& stop);

/// On any other rank: reads the campaign, but only after rank 0 has, so that bad input is reported once.
/// @param earlier  Receives that of gather_team().
/// @throws InputError if it sees another campaign or other records than rank 0 does.
Campaign read_team_campaign(Cluster& cluster, const std::filesystem::path& campaign_file,
                            std::string* earlier = nullptr);

/// On any other rank: the rest of its part in the run.
void assist_campaign(Cluster& cluster, const Campaign& campaign, const Workers& workers,
                     const std::atomic<bool>& stop, const Warn& warn = {});

}  // namespace eccentra
