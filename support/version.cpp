#include "support/version.hpp"

namespace eccentra {

std::string version() { return ECCENTRA_VERSION; }

}  // namespace eccentra
