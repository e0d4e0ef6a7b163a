#pragma once

// The kinds of model, with the keys that they take, from their declarations.

#include <optional>
#include <string>

#include "report/findings/findings.hpp"

namespace eccentra {

/// A list of all the kinds, or one kind's options and axes.
/// @throws InputError naming the nearest kind.
Findings model_findings(const std::optional<std::string>& kind);

}  // namespace eccentra
