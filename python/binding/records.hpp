#pragma once

#include <map>
#include <memory>

#include "engine/motions/record_groups.hpp"
#include "io/campaign/campaign_tables.hpp"
#include "python/binding/binding.hpp"
#include "python/binding/watch.hpp"

namespace eccentra::python {

/// The records of a [records] table. Call it with the GIL, which it lets go while it reads.
std::shared_ptr<const RecordSet> open_given_records(const Warn& warn, const std::string& table,
                                                    const py::list& arrays);

/// The fields of an eccentra.Record.
py::dict fields_of(const Record& record);

/// For each axis or numeric field its ranges, and for each field of text its patterns.
using Ranges = std::map<std::string, std::vector<std::pair<double, double>>>;
using Patterns = std::map<std::string, std::vector<std::string>>;

/// A field's name may start with "exclude_".
MetadataFilter metadata_filter(const std::string& name, const std::vector<std::string>& patterns,
                               const Ranges::mapped_type& ranges);

}  // namespace eccentra::python
