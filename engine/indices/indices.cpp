#include "engine/indices/indices.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

#include "records/signal/oscillator.hpp"
#include "support/errors.hpp"

namespace eccentra {

void validate(const IndexPoint& point) {
  validate_damping(point.damping);
  if (!(point.eccentricity >= 0 && point.eccentricity <= 1e3))
    throw InputError(fmt::format("the eccentricity is {:g}; it is in radii of gyration, from 0 to 1000",
                                 point.eccentricity));
  if (!(point.frequency_ratio > point.eccentricity && point.frequency_ratio <= 1e3))
    throw InputError(
        fmt::format("the frequency ratio is {:g}; it is taken about the mass centre, so it must be above the "
                    "eccentricity ({:g}), and at most 1000",
                    point.frequency_ratio, point.eccentricity));
}

IndexPoint index_point(const Section& section, double damping) {
  const double e = section.eccentricity;
  return {e / std::sqrt(section.gyration_square),
          std::sqrt((section.torsional_square + e * e) / section.gyration_square), damping};
}

std::string name_of(SwingingEdge edge) {
  return std::array{"neither", "flexible", "stiff"}[static_cast<std::size_t>(edge)];
}

double Indices::correlation() const { return 1 / (1 + independence * independence); }

SwingingEdge Indices::swinging_edge() const {
  if (basic == 0 || std::isinf(basic)) return SwingingEdge::neither;
  return basic > 0 ? SwingingEdge::stiff : SwingingEdge::flexible;
}

// Written with the arc tangents of the indices, the forms hold where those are infinite.

double Indices::uncorrelated_twist() const {
  return std::abs(std::sin(std::atan(basic))) / std::numbers::sqrt2;
}

double Indices::correlation_factor() const { return std::sin(std::atan(independence)); }

double Indices::displacement(double distance) const {
  const double angle = std::atan(basic);
  const double uncorrelated_square = (1 + std::pow(std::cos(angle) + distance * std::sin(angle), 2)) / 2;
  return std::sqrt(std::lerp(uncorrelated_square, 1.0, correlation()));
}

Indices indices_at(const IndexPoint& point) {
  const double e = point.eccentricity;
  const double spread = frequency_spread(point);
  return {e == 0 ? 0 : 2 * e / (1 - point.frequency_ratio * point.frequency_ratio),
          spread == 0 ? 0 : spread / (2 * point.damping)};
}

double frequency_spread(const IndexPoint& point) {
  const double square = point.frequency_ratio * point.frequency_ratio;
  return std::hypot(1 - square, 2 * point.eccentricity) / (1 + square);
}

double static_twist(const IndexPoint& point) {
  const double e = point.eccentricity;
  return e / (point.frequency_ratio * point.frequency_ratio - e * e);
}

}  // namespace eccentra
