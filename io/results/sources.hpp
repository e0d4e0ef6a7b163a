#pragma once

#include "engine/results/results.hpp"

namespace eccentra {

/// Notes as inputs what results come from: the campaign, the files that it names, and the records.
void note_sources(const ResultsHeader& header);

}  // namespace eccentra
