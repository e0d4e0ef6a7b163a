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

}  // namespace eccentra
