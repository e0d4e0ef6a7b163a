#pragma once

#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// "Model building: storeys 6 to 24, level 0.04 to 1; the most severe of 72 cases counts." Empty for the
/// disc.
std::string cases_text(const Basis& basis);

/// The envelope of one structure over all its storeys.
struct StructureEnvelope {
  std::string name;
  std::vector<double> value;
  std::vector<double> storey;  ///< Where each value occurs, on the last axis; empty if there is one storey.
};

/// @param fit  Of several cases.
std::vector<StructureEnvelope> structure_envelopes(const Fit& fit);

/// Each structure's envelope at a few eccentricities; each storey's, if there is one structure.
Table case_table(const Fit& fit);

}  // namespace eccentra
