#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/run/block_store.hpp"

namespace eccentra {

struct RunStatus {
  bool finished = false;    ///< A whole results file exists.
  bool unfinished = false;  ///< Work on a new one is kept; the rest of this then describes that work.
  bool running = false;
  double analyses = 0;
  double analyses_done = 0;
  std::size_t blocks_left = 0;
  std::size_t shards = 0;                   ///< 0 if no shard has run.
  std::vector<std::size_t> missing_shards;  ///< The shards with blocks left.
};

/// What has been done for an output. It changes nothing, and may be called while a run is going.
/// @throws InputError if there is neither a sound results file nor unfinished work.
RunStatus run_status(const std::filesystem::path& output, const Warn& warn);

/// Loads a folder's journals into an empty store, and says how far they go.
RunStatus survey_work(const WorkFolder& folder, BlockStore& store, const Warn& warn);

/// The campaign that a folder's work belongs to.
/// @throws InputError if there is no such work, or its manifest is damaged.
ResultsHeader unfinished_header(const WorkFolder& folder);

/// Rising numbers in the form that Slurm's --array takes: "2,5-7".
std::string number_ranges(const std::vector<std::size_t>& numbers);

}  // namespace eccentra
