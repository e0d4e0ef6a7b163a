#pragma once

#include <string>

#include "records/record_set.hpp"

namespace eccentra {

/// What was read and its intensity measures, as an aligned table with a line for each record.
std::string summary_table(const RecordSet& records);

/// The same as a JSON array, in SI units.
std::string summary_json(const RecordSet& records);

}  // namespace eccentra
