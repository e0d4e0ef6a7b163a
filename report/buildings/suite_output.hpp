#pragma once

// What `building history` prints.

#include <string>
#include <vector>

#include "engine/buildings/record_analysis.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

std::string suite_text(const std::string& name, const Building& building, const RecordSet& records,
                       const Shaking& shaking, const SuitePeaks& peaks);
std::string suite_json(const Building& building, const RecordSet& records, const Shaking& shaking,
                       const SuitePeaks& peaks);

/// A row for each time step of `dt` [s].
void export_series(const std::vector<StoreyResponse>& series, double dt, const TextSink& sink);

}  // namespace eccentra
