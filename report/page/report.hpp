#pragma once

#include <filesystem>
#include <string>

#include "engine/design/study.hpp"
#include "report/figures/draw.hpp"

namespace eccentra {

/// Writes index.html, fit.json and every figure's files into a folder. With several damping ratios, each has
/// its own section, and its files' names end in "-damping-" and the ratio; "envelope" then compares them.
/// A search for collapse has fragility.json in place of fit.json, and one section for all its buildings.
/// @param source  What the page calls the results.
/// @param warn  Is told if there is nothing to draw with. The page says so too, and all else is written.
void write_report(const Results& results, const std::string& source, const Selection& selection,
                  const StudySettings& settings, const std::filesystem::path& folder, const Warn& warn = {});

/// The figures of that report, not drawn.
std::vector<NamedFigure> report_figures(const Results& results, const Selection& selection,
                                        const StudySettings& settings);

}  // namespace eccentra
