#include "kernels/elastic/modal_batch.hpp"

#include <algorithm>
#include <span>

namespace eccentra {

std::size_t ModalBatch::components() const {
  return component.empty() ? 1 : std::size_t{1} + *std::max_element(component.begin(), component.end());
}

void ModalBatch::append(const ModalBatch& other, std::size_t system) {
  const auto copy_row = [system](std::vector<double>& to, std::span<const double> from, std::size_t width) {
    const auto row = from.subspan(system * width, width);
    to.insert(to.end(), row.begin(), row.end());
  };
  copy_row(frequency, other.frequency, modes);
  copy_row(damping, other.damping, modes);
  copy_row(weight, other.weight, modes * outputs);
}

}  // namespace eccentra
