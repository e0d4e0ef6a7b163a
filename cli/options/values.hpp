#pragma once

#include <string>
#include <vector>

#include "engine/results/selection.hpp"

namespace eccentra::cli {

/// "0.5", or a range: "0.1:0.5", ":0.5" or "0.1:".
/// @throws InputError naming `option`.
Interval parse_interval(const std::string& option, const std::string& text);

/// Numbers, and ranges written as from:to:step, written out.
/// @throws InputError naming `option`.
std::vector<double> listed_values(const std::string& option, const std::vector<std::string>& texts);

}  // namespace eccentra::cli
