#pragma once

#include <string>

#include "engine/design/procedure.hpp"

namespace eccentra {

/// The seven steps, each with its numbers.
std::string design_text(const DesignCase& storey, const DesignRule& rule, const StoreyDesign& design);

}  // namespace eccentra
