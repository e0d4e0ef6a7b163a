#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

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
/// @param campaign  A campaign file that says where the records of a results file are now.
TitledHistory history_from(const std::filesystem::path& file, const Filter& filter,
                           const std::optional<std::string>& campaign, const Warn& warn);

}  // namespace eccentra
