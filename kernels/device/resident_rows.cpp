#include "kernels/device/resident_rows.hpp"

#include <algorithm>

namespace eccentra {
namespace {

constexpr std::size_t most_resident_rows = std::size_t{1} << 18;  // bounds the host's list of them

}  // namespace

std::size_t ResidentRows::append(std::span<const Slice> slices) {
  const std::size_t row_bytes = slices.front().shape.system_reals() * slices.front().real_bytes();
  placement_.offsets.resize(slices.size());
  placement_.missing.clear();
  used_ += used_ % sizeof(double);  // after an odd number of floats
  for (std::size_t s = 0; s < slices.size(); ++s) {
    if (slices[s].identity == 0) continue;
    const auto [row, added] =
        offsets_.try_emplace(2 * slices[s].identity + (slices[s].task->effort.wide ? 1 : 0), used_);
    placement_.offsets[s] = row->second;
    if (!added) continue;
    placement_.missing.push_back(s);
    used_ += row_bytes;
  }
  std::size_t end = used_;
  for (std::size_t s = 0; s < slices.size(); ++s) {
    if (slices[s].identity != 0) continue;
    placement_.offsets[s] = end;
    placement_.missing.push_back(s);
    end += row_bytes;
  }
  return end;
}

const ResidentRows::Placement& ResidentRows::place(std::span<const Slice> slices) {
  const std::size_t wanted = append(slices);
  if (wanted <= capacity_ && offsets_.size() <= most_resident_rows) return placement_;
  offsets_.clear();
  used_ = 0;
  const std::size_t needed = append(slices);
  if (wanted > capacity_) capacity_ = std::max({capacity_, needed, std::min(2 * wanted, limit_)});
  return placement_;
}

}  // namespace eccentra
