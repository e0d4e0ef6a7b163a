#pragma once

// What `fit` and `report` say of accidental torsion.

#include "engine/design/accidental.hpp"
#include "io/text/json.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// The rest of the sentence "The analyses ...", for a basis that has such causes.
std::string causes_text(const Basis& basis);

/// A row for each cover.
Table accidental_table(const AccidentalFit& fit);

Json accidental_json(const AccidentalFit& fit);

}  // namespace eccentra
