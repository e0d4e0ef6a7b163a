#pragma once

// Pieces that the JSON of several commands shares.

#include "engine/provisions/design.hpp"
#include "engine/provisions/provision.hpp"
#include "engine/statistics/fit.hpp"
#include "io/text/json.hpp"

namespace eccentra {

/// Its two ends, or null.
Json range_json(const std::optional<Interval>& interval);

/// The counts of records and earthquakes.
Json records_json(const Basis& basis);

Json resampling_json(const Resampling& resampling);

/// The interval of a verdict's worst value, under `key`, with how it was found and how far it can be trusted.
Json interval_json(const std::optional<VerdictInterval>& interval, const Basis& basis,
                   const std::string& key = "ratio_interval");

Json provision_json(const Provision& provision);
Json provision_json(const Design& design);

}  // namespace eccentra
