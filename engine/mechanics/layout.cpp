#include "engine/mechanics/layout.hpp"

#include <cmath>
#include <numeric>

namespace eccentra {
namespace {

constexpr double outermost_centre = 0.999;  // of the way from the middle to an outer element

struct RowMoments {
  double mean = 0;
  double variance = 0;
};

RowMoments moments_of(const std::vector<double>& position, const std::vector<double>& shares) {
  RowMoments moments{std::inner_product(position.begin(), position.end(), shares.begin(), 0.0)};
  for (std::size_t j = 0; j < shares.size(); ++j)
    moments.variance += shares[j] * (position[j] - moments.mean) * (position[j] - moments.mean);
  return moments;
}

/// Tilts a row's shares until `measure` of their moments, which rises with the tilt, reaches `wanted`.
template <class Measure>
std::vector<double> tilted_shares(const ElementRow& row, double wanted, const Measure& measure) {
  std::vector<double> shares(row.stiffness.size());
  double low = 1e-16;  // bounds on the factor from one element to the next
  double high = 1e16;
  for (int halving = 0; halving < 52; ++halving) {
    const double factor = std::sqrt(low * high);
    double power = 1;
    for (std::size_t j = 0; j < shares.size(); ++j, power *= factor) shares[j] = row.stiffness[j] * power;
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= total;
    (measure(moments_of(row.position, shares)) < wanted ? low : high) = factor;
  }
  return shares;
}

/// Equal elements from -1 to 1.
ElementRow even_row(std::size_t count) {
  ElementRow row{std::vector<double>(count), std::vector(count, 1 / static_cast<double>(count))};
  for (std::size_t j = 0; j < count; ++j)
    row.position[j] =
        (2 * static_cast<double>(j) + 1 - static_cast<double>(count)) / static_cast<double>(count - 1);
  return row;
}

void fit_row(ElementRow& row, const RowMoments& wanted) {
  // The mean over the standard deviation does not depend on the spread, so it settles the tilt alone.
  const auto skew = [](const RowMoments& moments) { return moments.mean / std::sqrt(moments.variance); };
  if (wanted.mean != 0) row.stiffness = tilted_shares(row, skew(wanted), skew);
  const double spread = std::sqrt(wanted.variance / moments_of(row.position, row.stiffness).variance);
  for (double& position : row.position) position *= spread;
}

}  // namespace

ElementLayout element_layout(const RectangularStorey& storey, std::size_t along, std::size_t across) {
  ElementLayout layout{even_row(along), across > 0 ? even_row(across) : ElementRow{}};
  const double own = moments_of(layout.along.position, layout.along.stiffness).variance;
  const double other = moments_of(layout.across.position, layout.across.stiffness).variance *
                       storey.half_depth * storey.half_depth;
  const double scale = storey.torsional_square / (own + storey.cross_stiffness * other);
  fit_row(layout.along, {storey.stiffness_centre[along_x], scale * own});
  if (across > 0) fit_row(layout.across, {storey.stiffness_centre[along_y], scale * other});
  return layout;
}

std::optional<std::vector<double>> shares_centred_at(const ElementRow& row, double centre) {
  if (!(std::abs(centre) < outermost_centre * row.position.back())) return std::nullopt;
  return tilted_shares(row, centre, [](const RowMoments& moments) { return moments.mean; });
}

}  // namespace eccentra
