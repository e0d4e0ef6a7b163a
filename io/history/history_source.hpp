#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/campaign/campaign.hpp"
#include "engine/results/analysis.hpp"

namespace eccentra {

struct TitledHistory {
  std::string title;
  std::vector<Quantity> outputs;
  TimeHistory history;
  std::optional<YieldingLayout> yielding;
};

/// The history of the one analysis that a filter leaves in a results file or a campaign file. Results hold no
/// samples, so their record is read again, from where their campaign says.
/// It warns if the building collapses or the analysis does not converge.
/// @param campaign  A campaign file that says where the records of a results file are now.
TitledHistory history_from(const std::filesystem::path& file, const Filter& filter,
                           const std::optional<std::string>& campaign, const Warn& warn);

/// The same, with the campaign at hand.
TitledHistory history_from(const Campaign& campaign, const Filter& filter, const Warn& warn);
TitledHistory history_from(const std::filesystem::path& results, const Filter& filter,
                           const Campaign& campaign, const Warn& warn);

}  // namespace eccentra
