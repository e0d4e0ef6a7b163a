#pragma once

#include "engine/campaign/campaign.hpp"

namespace eccentra {

/// The most analyses that one campaign may have.
inline constexpr double most_analyses = 1e11;

/// The checks that need the grid, the records and the solver together. They are quick for any size of
/// campaign.
/// @throws InputError if the campaign is too large, or some system cannot be solved on some record.
/// @param early_check  The caller's own, made before the check of the modes, which is slow for tall
/// buildings.
void preflight(const Campaign& campaign, const Warn& warn, const std::function<void()>& early_check = {});

/// One of those checks, which needs no records.
/// @throws InputError if single precision is to be stored where it would cost accuracy.
void validate_storage(const Campaign& campaign);

}  // namespace eccentra
