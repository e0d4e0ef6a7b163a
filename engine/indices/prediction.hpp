#pragma once

// How well the indices predict the time histories of a campaign.

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "engine/indices/indices.hpp"
#include "engine/results/selection.hpp"

namespace eccentra {

/// The responses that are compared, each over the response without torsion. The twist is taken at the radius
/// of gyration.
inline constexpr std::array<const char*, 3> predicted_responses{"flexible_edge", "stiff_edge", "twist"};

/// One structure at one damping ratio, over all the selected records and periods.
struct PredictedPoint {
  std::vector<double> coordinates;  ///< On the grid's axes after the period.
  IndexPoint point;
  std::array<double, predicted_responses.size()> predicted{};
  std::array<double, predicted_responses.size()> mean{};  ///< NaN if the response was not stored.
  std::array<double, predicted_responses.size()> sigma{};
};

/// Of the computed response over the predicted one, less 1.
struct PredictionError {
  std::size_t response = 0;
  double bias = 0;   ///< The mean over the points.
  double rms = 0;    ///< Of the points' means.
  double worst = 0;  ///< Among those means, with its sign.
  std::size_t worst_point = 0;
  double scatter = 0;  ///< The root mean square over single analyses.
};

struct Prediction {
  double damping = 0;
  std::size_t samples = 0;  ///< At each point.
  std::vector<PredictedPoint> points;
  std::vector<PredictionError> errors;  ///< For each response that was stored.
  /// Of the points that have a swinging edge, the share at which it has the larger mean.
  std::optional<double> swinging_edge_share;
};

/// Symmetric structures are left out, since there is nothing to predict.
/// @param selection  With one damping ratio.
/// @throws InputError if no eccentric structure is selected, one is eccentric in two directions or shaken at
///         an angle, or neither edge was stored.
Prediction predict_results(const Results& results, const Selection& selection);

}  // namespace eccentra
