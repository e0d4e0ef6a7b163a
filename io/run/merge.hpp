#pragma once

#include <filesystem>

#include "support/errors.hpp"

namespace eccentra {

/// Makes the results file from the shards that ran with this output. It needs neither campaign nor records.
/// @param force  Replace a finished output.
/// @return The number of analyses.
/// @throws InputError if a shard is missing, still running or of another campaign; nothing is changed then.
double merge_shards(const std::filesystem::path& output, bool force, const Warn& warn);

}  // namespace eccentra
