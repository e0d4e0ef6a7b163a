#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace eccentra {

/// Cuts an array into boxes of one shape, each of which is also a run of its flat, row-major order: whole
/// axes from the last backwards, then equal parts of the first axis that does not fit.
class ArrayCut {
 public:
  struct Run {
    std::size_t first = 0;
    std::size_t count = 0;  ///< Less than box_size() where the box overhangs the array.
  };

  /// @param shape  No extent is 0, and their product does not overflow.
  ArrayCut(std::span<const std::size_t> shape, std::size_t most_values);

  const std::vector<std::size_t>& box() const { return box_; }
  std::size_t box_size() const { return box_size_; }
  std::size_t parts() const { return parts_; }
  Run part(std::size_t index) const;

 private:
  std::vector<std::size_t> box_;
  std::size_t box_size_ = 1;
  std::size_t row_size_ = 1;  ///< Of the divided axis and those after it.
  std::size_t row_parts_ = 1;
  std::size_t parts_ = 1;
};

constexpr std::size_t divide_up(std::size_t total, std::size_t part) { return (total + part - 1) / part; }

}  // namespace eccentra
