#pragma once

#include <string>
#include <vector>

#include "engine/design/check.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// How accidental eccentricity enters each side of a check.
std::string accidental_text(const Provision& provision, const CheckSettings& settings);

/// The title, marked if the provision is unconfirmed.
std::string provision_title(const Provision& provision);

/// "e_r = 0.1, R_f = 1.2"
std::string building_text(const BuildingPoint& building, bool with_period);

/// The same, with its case.
std::string point_text(const Verdict& verdict, const CheckedPoint& point);

/// All that `check` prints for one damping ratio.
std::string check_text(const Provision& provision, const CheckOutcome& outcome);

/// Every field of a provision.
Table provision_table(const Provision& provision);

/// A line for each.
Table provision_list(const std::vector<Provision>& provisions);

}  // namespace eccentra
