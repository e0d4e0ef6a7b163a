#include "report/findings/index_findings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/mention.hpp"

namespace eccentra {

std::vector<IndexPoint> index_points(const std::vector<double>& eccentricities,
                                     const std::vector<double>& ratios, std::vector<double> dampings,
                                     const Warn& warn) {
  constexpr double most_points = 1e6;
  if (dampings.empty()) dampings = {IndexPoint{}.damping};
  const std::size_t count = dampings.size() * eccentricities.size() * ratios.size();
  if (static_cast<double>(count) > most_points)
    throw InputError(
        fmt::format("the grid has {} points, but the limit is a million; use larger steps", count));
  std::vector<IndexPoint> points;
  for (const double damping : dampings)
    for (const double e : eccentricities)
      for (const double j : ratios)
        if (count == 1 || !(j <= e) || j <= 0) validate(points.emplace_back(IndexPoint{e, j, damping}));
  if (points.empty()) validate(IndexPoint{eccentricities.at(0), ratios.at(0)});
  if (points.size() < count)
    warn(fmt::format("{} points are left out, since a storey is unstable unless j exceeds e",
                     count - points.size()));
  return points;
}

double index_distance(std::optional<double> given) {
  const double distance = given.value_or(std::sqrt(1.5));
  if (!(distance > 0 && distance <= 1e3))
    throw InputError(mention::option("distance"),
                     "is in radii of gyration, and must be greater than 0 and at most 1000");
  return distance;
}

std::vector<Prediction> predict_each_damping(const Results& results, const Selection& selection) {
  std::vector<Prediction> predictions;
  for (const Selection& part : split_by_damping(selection))
    predictions.push_back(predict_results(results, part));
  return predictions;
}

}  // namespace eccentra
