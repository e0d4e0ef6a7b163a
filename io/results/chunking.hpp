#pragma once

#include <cstddef>

#include "io/results/hdf5.hpp"

namespace eccentra::hdf5 {

/// A box within an array that is also one run of its flat, row-major order.
struct Chunk {
  Shape start;
  Shape extent;
  std::size_t first = 0;  ///< Flat index of its first value.
  std::size_t count = 0;

  bool holds(std::size_t index) const { return index >= first && index - first < count; }
};

/// Cuts an array into chunks of at most 128 KiB, so that it can be streamed a whole chunk at a time.
class Chunking {
 public:
  /// @throws Failure if an extent is zero or the array's size overflows.
  explicit Chunking(Shape shape);

  const Shape& chunk_shape() const { return chunk_; }

  /// The chunk that holds a flat index, trimmed to the array.
  Chunk chunk_at(std::size_t index) const;

 private:
  Shape shape_;
  Shape chunk_;
};

void read_chunk(hid_t dataset, const Chunk& chunk, double* values);

}  // namespace eccentra::hdf5
