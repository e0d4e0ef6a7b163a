#pragma once

#include <string>
#include <vector>

#include "engine/design/study.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// The sentences that a report leads with.
std::vector<std::string> leading_findings(const Study& study);

/// Each provision's verdict on one edge.
/// @param panel_of  Each one's panel in the figure.
Table verdicts_table(const std::vector<JudgedProvision>& provisions,
                     const std::vector<std::size_t>& panel_of);

// What Chandler and Hutchinson report, set beside what a study shows.

/// Each claim, the study's own figure, and whether that bears the claim out.
Table claims_table(const Study& study);

/// "safe", or how many points are not.
std::string short_verdict(const CoveredVerdict& verdict);
/// The same at the flexible edge, with the worst point.
std::string long_verdict(const CoveredVerdict& verdict);

/// "1.10 to 1.30 for e_r from 0.02 to 0.4."; empty if it is known nowhere.
std::string critical_ratio_text(const Study& study);
std::string largest_reduction_text(const Study& study);

}  // namespace eccentra
