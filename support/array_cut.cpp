#include "support/array_cut.hpp"

#include <algorithm>

namespace eccentra {
namespace {

/// A length of at most `room` by which the last part of an axis overhangs little, since that is stored too.
std::size_t part_length(std::size_t extent, std::size_t room) {
  const auto overhang = [&](std::size_t length) { return divide_up(extent, length) * length - extent; };
  const std::size_t fewest = divide_up(extent, room);
  std::size_t best = divide_up(extent, fewest);
  for (std::size_t parts = fewest + 1; parts <= fewest + fewest / 2 && 32 * overhang(best) > extent; ++parts)
    if (overhang(divide_up(extent, parts)) < overhang(best)) best = divide_up(extent, parts);
  return best;
}

}  // namespace

ArrayCut::ArrayCut(std::span<const std::size_t> shape, std::size_t most_values) : box_(shape.size(), 1) {
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    if (row_parts_ > 1) {
      parts_ *= shape[axis];
      continue;
    }
    box_[axis] = part_length(shape[axis], most_values / box_size_);
    box_size_ *= box_[axis];
    row_size_ *= shape[axis];
    parts_ = row_parts_ = divide_up(shape[axis], box_[axis]);
  }
}

ArrayCut::Run ArrayCut::part(std::size_t index) const {
  const std::size_t within = index % row_parts_ * box_size_;
  return {index / row_parts_ * row_size_ + within, std::min(box_size_, row_size_ - within)};
}

}  // namespace eccentra
