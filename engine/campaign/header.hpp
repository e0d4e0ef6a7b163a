#pragma once

#include <string>

#include "engine/campaign/campaign.hpp"
#include "engine/results/results.hpp"

namespace eccentra {

/// What the results of a campaign will say of themselves.
ResultsHeader results_header(const Campaign& campaign, const std::string& backend);

/// The number of time-history analyses. It is a double so that an absurd count can still be reported.
double analysis_count(const ResultsHeader& header);

/// The size of the stored values, in bytes.
double payload_bytes(const ResultsHeader& header);

}  // namespace eccentra
