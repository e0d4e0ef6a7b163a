#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// The cure for an unknown name: "did you mean 'x'? Choose from: x, y, z", or the list alone when no
/// choice is close.
std::string suggest(std::string_view unknown, const std::vector<std::string>& choices);

}  // namespace eccentra
