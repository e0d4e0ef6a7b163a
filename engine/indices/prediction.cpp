#include "engine/indices/prediction.hpp"

#include <cmath>

#include "engine/statistics/edge_reader.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

constexpr std::size_t twist_response = 2;

void require_one_way(const Results& results, const Selection& selection, const Description& about) {
  const Grid& grid = results.header().grid;
  if (about.yielding)
    throw InputError("the indices are for elastic storeys, but in these results the storeys yield");
  if (about.components > 1)
    throw InputError("the indices are for one component of motion, but these results are for pairs");
  for (std::size_t a = 0; a < grid.axes.size(); ++a) {
    const std::string& name = grid.axes[a].quantity.name;
    if (declaration_of(grid.axes[a].quantity).both_ways &&
        selected_values(grid, selection, a) != std::vector{0.0})
      throw InputError("the indices are for eccentricity across the shaking only; add " +
                       mention::condition(name, "0"));
  }
}

PredictedPoint predict_point(const Section& section, double damping) {
  PredictedPoint found{.point = index_point(section, damping)};
  const Indices indices = indices_at(found.point);
  const double gyration = std::sqrt(section.gyration_square);
  found.predicted = {indices.displacement((section.eccentricity - section.flexible_arm) / gyration),
                     indices.displacement((section.eccentricity + section.stiff_arm()) / gyration),
                     indices.twist()};
  return found;
}

PredictionError prediction_error(const Prediction& prediction, std::size_t response) {
  PredictionError error{response};
  const auto count = static_cast<double>(prediction.points.size());
  const auto samples = static_cast<double>(prediction.samples);
  for (std::size_t p = 0; p < prediction.points.size(); ++p) {
    const PredictedPoint& point = prediction.points[p];
    const double miss = point.mean[response] / point.predicted[response] - 1;
    const double spread = samples > 1 ? point.sigma[response] / point.predicted[response] : 0;
    error.bias += miss / count;
    error.rms += miss * miss / count;
    error.scatter += (miss * miss + spread * spread * (samples - 1) / samples) / count;
    if (std::abs(miss) <= std::abs(error.worst)) continue;
    error.worst = miss;
    error.worst_point = p;
  }
  error.rms = std::sqrt(error.rms);
  error.scatter = std::sqrt(error.scatter);
  return error;
}

std::optional<double> swinging_edge_share(const std::vector<PredictedPoint>& points) {
  double judged = 0;
  double right = 0;
  for (const PredictedPoint& point : points) {
    const SwingingEdge edge = indices_at(point.point).swinging_edge();
    if (edge == SwingingEdge::neither || std::isnan(point.mean[0] + point.mean[1])) continue;
    ++judged;
    if ((point.mean[0] > point.mean[1]) == (edge == SwingingEdge::flexible)) ++right;
  }
  return judged > 0 ? std::optional(right / judged) : std::nullopt;
}

}  // namespace

Prediction predict_results(const Results& results, const Selection& selection) {
  const ResultsHeader& header = results.header();
  const Grid& grid = header.grid;
  const EdgeReader reader(results);
  require_one_way(results, selection, reader.family()->about());

  Prediction prediction{grid.dampings()[selection.dampings().front()],
                        selection.records.size() * selection.periods().size()};
  std::vector<std::size_t> offsets;
  std::vector<double> gyrations;
  for (const std::size_t offset : selected_offsets(grid, selection)) {
    const Section section = reader.section(offset);
    if (!(section.eccentricity > 0)) continue;
    offsets.push_back(offset);
    gyrations.push_back(std::sqrt(section.gyration_square));
    std::vector<double>& coordinates =
        prediction.points.emplace_back(predict_point(section, prediction.damping)).coordinates;
    grid.point(offset, coordinates);
    coordinates.erase(coordinates.begin(), coordinates.begin() + 2);
  }
  if (offsets.empty())
    throw InputError("there is nothing to predict: the selection has no eccentricity above 0");

  // A floor's twist is not comparable with a storey's drift.
  const bool one_storey = reader.variable(Edge::flexible) == predicted_responses[0];
  const std::array<std::string, 3> variables{reader.variable(Edge::flexible), reader.variable(Edge::stiff),
                                             one_storey ? "twist" : ""};
  for (std::size_t r = 0; r < variables.size(); ++r) {
    const bool stored = has_variable(header, variables[r]);
    double seen = 0;
    for (const std::size_t record : stored ? selection.records : std::vector<std::size_t>())
      for (const std::size_t period : selection.periods()) {
        const std::size_t slice = selection.dampings().front() * grid.periods().size() + period;
        const std::vector<double> ratios = reader.ratios(variables[r], record, slice, offsets);
        ++seen;
        for (std::size_t p = 0; p < offsets.size(); ++p) {
          PredictedPoint& point = prediction.points[p];
          const double value = ratios[p] * (r == twist_response ? gyrations[p] : 1);
          const double deviation = value - point.mean[r];
          point.mean[r] += deviation / seen;
          point.sigma[r] += deviation * (value - point.mean[r]);
        }
      }
    for (PredictedPoint& point : prediction.points) {
      point.sigma[r] = seen > 1 ? std::sqrt(point.sigma[r] / (seen - 1)) : NAN;
      if (!stored) point.mean[r] = NAN;
    }
    if (stored) prediction.errors.push_back(prediction_error(prediction, r));
  }
  if (prediction.errors.empty()) throw InputError(missing_variable(header, variables[0]));
  prediction.swinging_edge_share = swinging_edge_share(prediction.points);
  return prediction;
}

}  // namespace eccentra
