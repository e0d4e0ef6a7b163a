#include "engine/models/work.hpp"

#include <algorithm>

namespace eccentra {

void share_modes(ModalBatch& batch, std::size_t components) {
  if (components == 1) return;
  batch.component.assign(batch.modes / 2, 0);
  batch.component.resize(batch.modes, 1);
}

std::vector<double> KeptOutputs::operator()(std::span<const std::vector<double>> peaks) const {
  std::vector<double> values(kept.size() * (peaks[0].size() / width));
  copy(peaks[0], values);
  return values;
}

void KeptOutputs::copy(std::span<const double> peaks, std::span<double> values) const {
  constexpr std::size_t tile = 256;  // its peaks stay in the nearest cache
  const std::size_t count = peaks.size() / width;
  for (std::size_t first = 0; first < count; first += tile) {
    const std::size_t length = std::min(tile, count - first);
    for (std::size_t v = 0; v < kept.size(); ++v) {
      const double* from = &peaks[first * width + kept[v]];
      double* to = &values[v * count + first];
#pragma GCC unroll 4
      for (std::size_t s = 0; s < length; ++s) to[s] = from[s * width];
    }
  }
}

}  // namespace eccentra
