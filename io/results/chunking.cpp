#include "io/results/chunking.hpp"

#include <algorithm>

#include "support/array_cut.hpp"

namespace eccentra::hdf5 {
namespace {

constexpr hsize_t most_chunk_values = 16'384;

}  // namespace

Chunking::Chunking(Shape shape) : shape_(std::move(shape)) {
  std::size_t size = 1;
  for (const hsize_t extent : shape_)
    if (extent == 0 || __builtin_mul_overflow(size, extent, &size))
      throw Failure("an array is empty or impossibly large");
  const ArrayCut cut(std::vector<std::size_t>(shape_.begin(), shape_.end()), most_chunk_values);
  chunk_.assign(cut.box().begin(), cut.box().end());
}

Chunk Chunking::chunk_at(std::size_t index) const {
  Chunk chunk{.start = shape_, .extent = shape_, .count = 1};
  std::size_t stride = 1;
  for (std::size_t axis = shape_.size(); axis-- > 0;) {
    const hsize_t position = index / stride % shape_[axis];
    chunk.start[axis] = position - position % chunk_[axis];
    chunk.extent[axis] = std::min(chunk_[axis], shape_[axis] - chunk.start[axis]);
    chunk.first += chunk.start[axis] * stride;
    chunk.count *= chunk.extent[axis];
    stride *= shape_[axis];
  }
  return chunk;
}

void read_chunk(hid_t dataset, const Chunk& chunk, double* values) {
  const Handle space(H5Dget_space(dataset));
  checked(
      H5Sselect_hyperslab(space, H5S_SELECT_SET, chunk.start.data(), nullptr, chunk.extent.data(), nullptr));
  checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, make_space(chunk.extent), space, H5P_DEFAULT, values));
}

}  // namespace eccentra::hdf5
