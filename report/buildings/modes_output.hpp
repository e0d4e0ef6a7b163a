#pragma once

#include <string>
#include <vector>

#include "engine/mechanics/structure.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// The periods and effective masses of the first `count` modes, and the shapes of the first three.
std::string modes_text(const std::string& name, const Structure& structure,
                       const std::vector<NaturalMode>& modes, std::size_t count);

/// Every mode.
std::string modes_json(const Structure& structure, const std::vector<NaturalMode>& modes);

/// The plan, and the shapes of the first `count` modes.
Figure modes_figure(const Structure& structure, const std::vector<NaturalMode>& modes, std::size_t count);

}  // namespace eccentra
