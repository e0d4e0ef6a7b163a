#pragma once

#include <memory>
#include <vector>

#include "records/options.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// A set of records that a program holds in memory, each checked and processed by adopt_record().
/// @throws InputError if one is faulty, two share a name, or none is left.
std::shared_ptr<const RecordSet> hold_arrays(std::vector<Record> arrays, const ReadOptions& options,
                                             const Warn& warn);

}  // namespace eccentra
