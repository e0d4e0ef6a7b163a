#pragma once

// The figures of a search for collapse.

#include <optional>
#include <span>
#include <string>

#include "engine/design/collapse_study.hpp"
#include "report/page/exhibit.hpp"

namespace eccentra {

/// An empty panel for the probability of collapse against `intensity`.
Panel fragility_panel(const Label& title, const Label& intensity);

/// Adds the share of a plain list of collapse intensities that has collapsed, as points, and their fit, as a
/// curve.
void add_fragility(Panel& panel, const std::string& name, std::span<const CollapseIntensity> intensities,
                   const Fragility& fragility, const RecordDraws& draws, int style);

/// The collapse intensity over the symmetric building's, in colour over e_r and R_f.
Exhibit collapse_ratio_exhibit(const CollapseStudy& study);

/// The same against the torsional irregularity ratio.
Exhibit irregularity_exhibit(const CollapseStudy& study);

/// The fragilities of a few buildings, from the worst to the best, each beside the symmetric building's.
Exhibit fragility_exhibit(const CollapseReader& reader, const CollapseStudy& study);

/// Those buildings' drift against the intensity, under each motion. Nothing unless the curves were stored.
std::optional<Exhibit> intensity_exhibit(const CollapseReader& reader, const CollapseStudy& study);

}  // namespace eccentra
