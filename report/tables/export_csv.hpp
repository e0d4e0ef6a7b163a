#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/samples.hpp"
#include "engine/statistics/variable_samples.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

/// What a user asked `export` for.
struct ExportRequest {
  bool summary = false;
  std::optional<Edge> edge;
  std::optional<std::string> variable;
  std::optional<std::string> by;  ///< Axes with commas between, or "none".
  std::vector<double> percentiles;
  Pooling pooling = Pooling::pooled;
  double sigmas = 1;
  VariableReading reading;
};

/// @throws InputError if its parts do not go together.
void validate(const ExportRequest& request);

/// A row for each selected analysis: its coordinates, its peaks, and each stored edge's ratio and e_e. A
/// summary has a row for each damping ratio, edge, quantity (ratio or e_e), eccentricity and frequency ratio;
/// or for each cell of a variable; or after a search for collapse, for each building's fragility.
/// Where records are grouped, the table starts with a column that names the group.
void export_results(const Results& results, const Selection& selection, const ExportRequest& request,
                    const TextSink& sink);

}  // namespace eccentra
