#pragma once

#include <functional>

#include "engine/campaign/campaign.hpp"
#include "engine/design/margin.hpp"

namespace eccentra {

/// The campaign that made these results, with its records where they then were. It gives no warnings again.
Campaign stored_campaign(const ResultsHeader& header);

/// Results hold no samples, so this reads their records again when one is first asked for. It throws
/// InputError if they cannot be read or have changed. The header must outlive it.
/// @param campaign  Says where the records are now. Without it, the results' own campaign does.
LoadRecord stored_records(const ResultsHeader& header, std::function<Campaign()> campaign = {});

}  // namespace eccentra
