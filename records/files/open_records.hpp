#pragma once

#include <cstddef>
#include <memory>

#include "records/files/selection.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

inline constexpr std::size_t default_cache_bytes = 16'000'000;

/// Checks every record of a selection now, keeps up to `cache_bytes` of samples, and reads the others again
/// when they are loaded. Records in an archive load fastest in about their own order.
/// @throws InputError if a file is faulty or there is no record.
std::shared_ptr<const RecordSet> open_records(RecordSelection selection, const Warn& warn,
                                              std::size_t cache_bytes = default_cache_bytes);

}  // namespace eccentra
