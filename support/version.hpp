#pragma once

#include <string>

namespace eccentra {

/// The release number, as "major.minor.patch".
std::string version();

}  // namespace eccentra
