#pragma once

// How every verdict accounts for what it judged and what it left out.

#include <string>
#include <vector>

#include "engine/design/coverage.hpp"
#include "io/text/json.hpp"

namespace eccentra {

/// "Judged: 48 of 54 buildings, 2 of 2 directions and 22 of 22 records. Left out: ..."
std::string coverage_text(const Coverage& coverage);
Json coverage_json(const Coverage& coverage);

/// "SAFE", "UNSAFE", or "UNKNOWN" if no building fails but some could not be judged.
/// @param unsafe_points  With those that could not be judged.
std::string verdict_word(const Coverage& coverage, std::size_t unsafe_points);

/// Each mean with the buildings that it is over.
std::string cost_text(const Cost& cost);
Json cost_json(const Cost& cost);

}  // namespace eccentra
