#pragma once

#include <optional>
#include <string>

#include "engine/mechanics/structure.hpp"

namespace eccentra {

/// One slope for a whole floor cannot follow its twist, so it stiffens members that lie apart. This says so
/// if one of the first three periods is more than 5% shorter than it is when members slope independently.
std::optional<std::string> slope_model_caution(const Structure& structure);

}  // namespace eccentra
