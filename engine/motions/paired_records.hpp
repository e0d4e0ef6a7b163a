#pragma once

#include <memory>

#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// A set with one entry for each recording, whose two components are its horizontals. Where the files give
/// their directions, they are ordered so that the second lies 90 degrees clockwise from the first.
/// @throws InputError if there is no pair, or two horizontals of one recording do not fit together.
std::shared_ptr<const RecordSet> pair_records(std::shared_ptr<const RecordSet> records, const Warn& warn);

}  // namespace eccentra
