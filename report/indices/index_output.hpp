#pragma once

#include <string>
#include <vector>

#include "engine/indices/prediction.hpp"
#include "report/figures/draw.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

/// In each, `distance` is from the mass centre to either edge, in radii of gyration.
std::string indices_text(const IndexPoint& point, double distance);
void export_indices(const std::vector<IndexPoint>& points, double distance, const TextSink& sink);

/// An object for one point, and an array of them for several.
std::string indices_json(const std::vector<IndexPoint>& points, double distance);

/// @param predictions  One for each damping ratio.
std::string prediction_text(const Grid& grid, const std::vector<Prediction>& predictions);
std::string prediction_json(const Grid& grid, const std::vector<Prediction>& predictions);

/// Ohami and Murakami's Figs. 2 to 12. Theirs are at a damping ratio of 0.02.
std::vector<NamedFigure> index_figures(double damping);

/// Each point's mean response against the predicted one, in a row of panels for each damping ratio.
Figure prediction_figure(const std::vector<Prediction>& predictions);

}  // namespace eccentra
