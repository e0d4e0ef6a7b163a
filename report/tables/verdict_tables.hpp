#pragma once

#include <string>
#include <vector>

#include "engine/design/check.hpp"
#include "engine/design/ductility.hpp"
#include "engine/design/procedure.hpp"
#include "engine/statistics/yielding_comparison.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// Whether a verdict holds across the interval of its worst `ratio`, and how far that interval can be
/// trusted.
std::vector<std::string> interval_sentences(const std::optional<VerdictInterval>& interval,
                                            const Basis& basis, const std::string& ratio);

/// The title, marked if the provision is unconfirmed.
std::string provision_title(const Provision& provision);

/// "e_r = 0.1, R_f = 1.2"
std::string building_text(const BuildingPoint& building, bool with_period);

/// The same, with its case.
std::string point_text(const Verdict& verdict, const CheckedPoint& point);

/// All that `check` prints for one damping ratio.
std::string check_text(const Provision& provision, const FormulaCheck& outcome);

/// Every field of a provision.
Table provision_table(const Provision& provision);

/// A line for each.
Table provision_list(const std::vector<Provision>& provisions);

/// The seven steps, each with its numbers.
std::string design_text(const DesignCase& storey, const DesignRule& rule, const StoreyDesign& design);

// What `check` and `report` say of yielding storeys.

/// Three decimals, or a dash for NaN.
std::string ratio_cell(double ratio);

/// How the elements' strength was shared out: "design to eurocode-8 (with accidental eccentricity)".
std::string strength_words(const std::optional<Design>& design, const Grid& grid);

/// "flexible edge", "stiff edge", "flexible end" or "stiff end", for a position in `side_names`.
std::string side_words(std::size_t side);

std::string collapsing_text(std::size_t points);

/// The verdict in a sentence, and then its coverage, its cost and its cautions.
std::vector<std::string> ductility_sentences(const DuctilityVerdict& verdict);

/// A row for each case.
Table ductility_table(const DuctilityVerdict& verdict);

/// All that `check` prints for one damping ratio.
std::string ductility_text(const DuctilityVerdict& verdict);

/// A row for each eccentricity, and a column for each strength reduction.
Table comparison_table(const YieldingComparison& comparison, double sigmas);

}  // namespace eccentra
