#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/aligned_vector.hpp"
#include "kernels/bank_plan.hpp"

namespace eccentra {

/// A thread's room for one bank at a time. It is kept, since fresh pages would cost as much as filling them.
class BankMemory {
 public:
  static constexpr std::size_t usual_table_bytes = 24'000'000;

  /// Neither has any particular content.
  template <class Real>
  Real* tables(std::size_t count) {
    return reinterpret_cast<Real*>(tables_.at_least(count * sizeof(Real)));
  }

  template <class Tile>
  std::span<Tile> tiles() {
    return {reinterpret_cast<Tile*>(tiles_.at_least(tile_bytes)), tile_bytes / sizeof(Tile)};
  }

 private:
  static constexpr std::size_t tile_bytes = 48'000'000;

  class Room {
   public:
    std::byte* at_least(std::size_t bytes) {
      if (bytes > size_) {
        size_ = 0;
        bytes_.reset();
        bytes_.reset(CacheLineAllocator<std::byte>().allocate(std::max(bytes, usual_table_bytes)));
        size_ = std::max(bytes, usual_table_bytes);
      }
      return bytes_.get();
    }

   private:
    struct Free {
      void operator()(std::byte* bytes) const { CacheLineAllocator<std::byte>().deallocate(bytes, 0); }
    };

    std::unique_ptr<std::byte, Free> bytes_;
    std::size_t size_ = 0;
  };

  Room tables_;
  Room tiles_;
};

/// Fills in the plan's members of a task, and marks those whose error estimates meet the tolerance. The
/// others must be solved again.
void simd_solve_by_bank(Task& task, const Ground& ground, const BankPlan& plan, std::vector<bool>& solved);

}  // namespace eccentra
