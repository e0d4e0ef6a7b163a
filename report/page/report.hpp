#pragma once

#include <filesystem>
#include <string>

#include "engine/design/study.hpp"

namespace eccentra {

/// Writes index.html, fit.json and every figure's files into a folder. With several damping ratios, each has
/// its own section, and its files' names end in "-damping-" and the ratio; "envelope" then compares them.
/// @param source  What the page calls the results.
void write_report(const Results& results, const std::string& source, const Selection& selection,
                  const StudySettings& settings, const std::filesystem::path& folder);

}  // namespace eccentra
