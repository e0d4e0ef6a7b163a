#pragma once

// The designs of a yielding campaign, and which of them a selection holds.

#include <optional>
#include <vector>

#include "engine/provisions/design.hpp"
#include "engine/results/selection.hpp"

namespace eccentra {

struct SelectedDesign {
  std::size_t number = 1;
  Design design;
  Selection selection;  ///< Narrowed to it.
};

/// Empty if the elements were not designed.
std::vector<SelectedDesign> split_by_design(const ResultsHeader& header, const Selection& selection);

/// Absent unless the selection holds exactly one.
std::optional<Design> only_design(const ResultsHeader& header, const Selection& selection);

/// Whether a building lies in the range of a design, if there is one, and of each of some others.
bool all_cover(const std::optional<Design>& design, const std::vector<Design>& alongside,
               const Section& section, double period);

}  // namespace eccentra
