#pragma once

#include <vector>

#include "records/files/recordings.hpp"
#include "records/files/search_table.hpp"

namespace eccentra {

/// Gives records the metadata of PEER's search results, and their scale factors where those were asked for.
/// @param selected  The search results among the selected files. Those beside a record's file count too.
/// @throws InputError if selected results describe none of the records, or a factor that is wanted is
/// missing.
void apply_search_results(std::vector<FoundRecord>& records, const RecordSelection& selection,
                          std::vector<SearchResults> selected, std::vector<Remark>& remarks);

}  // namespace eccentra
