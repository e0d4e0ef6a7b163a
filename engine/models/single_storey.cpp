#include "engine/models/single_storey.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace eccentra {

ModalBatch SingleStorey::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  ModalBatch batch{.modes = modes(), .outputs = about().variables.size()};
  const std::size_t weights = batch.modes * batch.outputs;
  batch.frequency.resize(count * batch.modes);
  batch.damping.resize(count * batch.modes);
  batch.weight.resize(count * weights);
  share_modes(batch, about().components);
  GridPoint point(grid, first);
  for (std::size_t s = 0; s < count; ++s, point.next()) {
    const auto frequency = std::span(batch.frequency).subspan(s * batch.modes, batch.modes);
    modal_form(point, frequency, std::span(batch.weight).subspan(s * weights, weights));
    const double uncoupled = 2 * std::numbers::pi / point["period"];
    for (std::size_t m = 0; m < batch.modes; ++m) {
      frequency[m] *= uncoupled;
      batch.damping[s * batch.modes + m] = point["damping"];
    }
  }
  return batch;
}

void one_way_modal_form(double eccentricity, double inertia, double torsional, double arm,
                        std::span<double> frequency, std::span<double> weight) {
  // With the twist scaled by s = sqrt(torsional), K is the identity and M is [[1, c], [c, d]], whose
  // eigenvalues are 1 / frequency^2 and whose eigenvectors are a rotation by some angle t.
  const double half_gap = (1 - inertia / torsional) / 2;
  const double c2 = eccentricity * eccentricity / torsional;
  const double radius = std::sqrt(half_gap * half_gap + c2);
  const double larger = 1 - half_gap + radius;
  const double smaller = (inertia - eccentricity * eccentricity) / (torsional * larger);  // det / larger
  frequency[0] = 1 / std::sqrt(larger);
  frequency[1] = 1 / std::sqrt(smaller);

  // Equal frequencies (no eccentricity, a frequency ratio of 1) leave the angle free; t = 0 serves.
  const double cos_squared = radius > 0 ? (1 + half_gap / radius) / 2 : 1;
  const double coupling = radius > 0 ? eccentricity / (2 * torsional * radius) : 0;  // sin t cos t / s
  const std::array translation{cos_squared, 1 - cos_squared};
  const std::array twist{coupling, -coupling};
  for (std::size_t m = 0; m < 2; ++m) {
    weight[m] = translation[m] + arm * twist[m];
    weight[2 + m] = translation[m] - (2 - arm) * twist[m];
    weight[4 + m] = translation[m];
    weight[6 + m] = twist[m];
  }
}

}  // namespace eccentra
