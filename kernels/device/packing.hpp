#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/device/slice.hpp"

namespace eccentra {

/// The `groups` and `ground` of a batch of slices, as source/layout.h lays them out.
template <class Real>
struct PackedBatch {
  std::vector<std::uint32_t> groups;
  std::vector<Real> ground;
  std::size_t checkpoint_rows = 0;
};

/// Replaces the content of `batch`, in the memory that it has.
/// @param row_offsets  Where each slice's row lies in the `systems` buffer [bytes].
template <class Real>
void pack(std::span<const Slice> slices, std::span<const std::size_t> row_offsets, PackedBatch<Real>& batch);

/// Fills in a slice's row of the `systems` buffer, which is the same under every motion.
template <class Real>
void pack_systems(const Slice& slice, std::span<Real> row);

/// Copies the `results` buffer into the slices' tasks.
template <class Real>
void unpack(std::span<const Real> results, std::span<const Slice> slices);

/// The most that a slice's ground adds to a batch [bytes].
std::size_t packed_ground_bytes(const Slice& slice);

}  // namespace eccentra
