#pragma once

// The description of a campaign that unfinished work is kept with, so that it is never mixed with another's.

#include <cstdint>
#include <optional>
#include <string>

#include "engine/results/results.hpp"

namespace eccentra {

/// A header as JSON text that carries its own checksum.
std::string manifest_text(const ResultsHeader& header);

/// Nothing if the text is damaged.
std::optional<ResultsHeader> parse_manifest(const std::string& text);

/// A checksum of all that decides the values and their order. Comments, paths and the back end are not part
/// of it.
std::uint64_t fingerprint(const ResultsHeader& header);

/// How two campaigns with different fingerprints differ, as one sentence.
std::string describe_change(const ResultsHeader& before, const ResultsHeader& now);

}  // namespace eccentra
