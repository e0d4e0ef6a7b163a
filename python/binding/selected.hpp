#pragma once

#include <memory>

#include "engine/results/selection.hpp"
#include "io/motions/stored_records.hpp"
#include "python/binding/records.hpp"

namespace eccentra::python {

/// A results file, and what was asked of it.
struct SelectedResults {
  Warn warn;
  std::unique_ptr<Results> results;
  Filter filter;
  std::function<Campaign()> campaign;  ///< Says where the records are; by default the results' own does.

  Selection whole() const { return select(results->header(), filter); }
  /// Within the usual range of R_f, unless the filter has another.
  Selection for_statistics() const { return select_for_statistics(results->header(), filter); }
  LoadRecord records() const { return stored_records(results->header(), campaign); }
};

}  // namespace eccentra::python
