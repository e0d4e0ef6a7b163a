#pragma once

// What the bindings of a building's analyses share. Call them with the GIL.

#include "python/binding/records.hpp"
#include "report/findings/yielding_findings.hpp"

namespace eccentra::python {

/// Null without a table, which leaves the building its own records.
std::shared_ptr<const RecordSet> records_given(const Warn& warn, const std::optional<std::string>& table,
                                               const py::list& arrays);

ShakingRequest shaking_given(Watch& watch, const py::dict& options);

MarginRequest margin_given(const py::dict& options);

}  // namespace eccentra::python
