#pragma once

// What `indices` answers, on the command line and in Python.

#include <optional>
#include <vector>

#include "engine/indices/prediction.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Every stable combination of the values. Without dampings, the usual one is taken.
/// @throws InputError if a value is impossible, or there are too many.
std::vector<IndexPoint> index_points(const std::vector<double>& eccentricities,
                                     const std::vector<double>& ratios, std::vector<double> dampings,
                                     const Warn& warn);

/// To the edges, in radii of gyration; by default a square's.
/// @throws InputError if it is impossible.
double index_distance(std::optional<double> given);

/// One for each selected damping ratio.
std::vector<Prediction> predict_each_damping(const Results& results, const Selection& selection);

}  // namespace eccentra
