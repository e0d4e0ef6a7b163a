#pragma once

#include "io/run/work_folder.hpp"

namespace eccentra {

/// @throws InputError if the output exists and may not be replaced, or could never be a results file.
void check_output(const WorkFolder& folder, const ResultsHeader& header, bool replace);

/// The space that a run needs beyond what its journals already take [bytes]. Until it ends, it holds the
/// values twice: as finished blocks, and as the results file.
double disk_space_needed(const WorkFolder& folder, const ResultsHeader& header);

/// @throws InputError if the disk has less than that.
void check_disk_space(const WorkFolder& folder, const ResultsHeader& header);

}  // namespace eccentra
