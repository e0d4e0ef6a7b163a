#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/samples.hpp"
#include "engine/statistics/variable_samples.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

// Where records are grouped, each table starts with a column that names the group.

/// A row for each selected analysis: its coordinates, its peaks, and each stored edge's ratio and e_e.
void export_analyses(const Results& results, const Selection& selection, const TextSink& sink);

struct SummaryExport {
  std::vector<Edge> edges;
  Pooling pooling = Pooling::pooled;
  double sigmas = 1;
  std::vector<double> percentiles;
};

/// A row for each damping ratio, edge, quantity (ratio or e_e), eccentricity and frequency ratio.
void export_summary(const Results& results, const Selection& selection, const SummaryExport& settings,
                    const TextSink& sink);

/// A row for each cell. Of the settings, only the sigmas and the percentiles count.
void export_summary(const VariableSamples& samples, const SummaryExport& settings, const TextSink& sink);

/// What a user asked `export` for.
struct ExportRequest {
  bool summary = false;
  std::optional<Edge> edge;
  std::optional<std::string> variable;
  std::optional<std::string> by;  ///< Axes with commas between, or "none".
  std::vector<double> percentiles;
  Pooling pooling = Pooling::pooled;
  double sigmas = 1;
};

/// @throws InputError if its parts do not go together.
void validate(const ExportRequest& request);

/// Whichever of the above the request means. The summary of a search for collapse is each building's
/// fragility.
void export_results(const Results& results, const Selection& selection, const ExportRequest& request,
                    const TextSink& sink);

/// The edges whose peaks the results hold.
std::vector<Edge> stored_edges(const Results& results);

}  // namespace eccentra
