#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/device/slice.hpp"

namespace eccentra {

/// A batch of slices as source/layout.h lays it out.
template <class Real>
struct PackedBatch {
  std::vector<std::uint32_t> groups;
  std::vector<Real> systems;
  std::vector<Real> ground;
  std::size_t checkpoint_rows = 0;
};

template <class Real>
PackedBatch<Real> pack(std::span<const Slice> slices);

/// Copies the `results` buffer into the slices' tasks.
template <class Real>
void unpack(std::span<const Real> results, std::span<const Slice> slices);

/// The device memory that a slice adds to a batch [bytes].
/// @param new_ground  No slice before it in the batch has its ground.
std::size_t device_bytes(const Slice& slice, bool new_ground);

}  // namespace eccentra
