#pragma once

#include "engine/campaign/campaign.hpp"

namespace eccentra {

/// The most analyses that one campaign may have.
inline constexpr double most_analyses = 1e11;

/// The checks that need the grid, the records and the solver together. They are quick for any size of
/// campaign.
/// @throws InputError if the campaign is too large, or some system cannot be solved on some record.
void preflight(const Campaign& campaign, const Warn& warn);

}  // namespace eccentra
