#pragma once

#include <vector>

#include "engine/indices/prediction.hpp"
#include "report/figures/draw.hpp"

namespace eccentra {

/// Ohami and Murakami's Figs. 2 to 12. Theirs are at a damping ratio of 0.02.
std::vector<NamedFigure> index_figures(double damping);

/// Each point's mean response against the predicted one, in a row of panels for each damping ratio.
Figure prediction_figure(const std::vector<Prediction>& predictions);

}  // namespace eccentra
