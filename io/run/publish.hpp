#pragma once

#include "io/run/block_store.hpp"
#include "io/run/values_file.hpp"

namespace eccentra {

/// Makes a results file of a store that has every block, gives it the output's name, and removes the work
/// folder. If it fails, the work is as it was.
/// @param header  Its back end is joined with those that computed the loaded blocks.
/// @param values  Opened before the store was loaded.
void publish_results(const WorkFolder& folder, ResultsHeader header, const BlockStore& store,
                     ValuesFile& values);

}  // namespace eccentra
