#pragma once

#include <vector>

#include "engine/statistics/samples.hpp"
#include "engine/statistics/variable_samples.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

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

/// The edges whose peaks the results hold.
std::vector<Edge> stored_edges(const Results& results);

}  // namespace eccentra
