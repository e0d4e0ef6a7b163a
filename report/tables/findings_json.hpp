#pragma once

// What `fit`, `check` and `design` print with --json. The docs list the keys. A number that is not finite
// is written as null.

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/design/ductility.hpp"
#include "engine/design/procedure.hpp"
#include "io/text/json.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {

/// @param fits  One for each damping ratio. A single one's keys are at the top; several go under "dampings".
/// @param accidental  That of each, if any.
std::string fit_json(std::span<const Fit> fits, std::span<const AccidentalFit> accidental = {});

/// Laid out as a fit is, but `safe` and `worst_ratio` are always at the top, and cover every damping ratio.
std::string check_json(const Provision& provision, const std::vector<FormulaCheck>& outcomes);

/// Laid out as check_json() is.
std::string ductility_json(std::span<const DuctilityVerdict> verdicts);

/// `safe`, `worst_ratio` and `holds_across_interval` of a list of verdicts as a whole.
Json verdicts_summed(const Json& each);

/// Any of the above for each group of records, under "groups". Verdicts are summed up at the top.
/// @param groups  Each one's name and JSON; at least one.
std::string groups_json(const std::vector<std::pair<std::string, std::string>>& groups,
                        const std::vector<std::string>& left_out);

std::string provisions_json(const std::vector<Provision>& provisions);

std::string design_json(const DesignRule& rule, const StoreyDesign& design);

}  // namespace eccentra
