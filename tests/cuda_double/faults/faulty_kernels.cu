#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"
#include "tests/cuda_double/faults/faulty_kernels.hpp"

namespace eccentra::test {
namespace {

using real = float;

FUNCTION void reverse_through(real* board, real* results, unsigned first) {
  real* const own = results + GROUP * ECC_LANES + LANE;
  if (GROUP < first) board[LANE] = *own;
  BARRIER();
  *own = board[ECC_LANES - 1 - LANE];
}

KERNEL add_one(ARGUMENTS) { results[GROUP * ECC_LANES + LANE] += 1; }

KERNEL reverse(ARGUMENTS) {
  SHARED real board[ECC_LANES];
  reverse_through(board, results, first);
}

KERNEL reverse_dynamically(ARGUMENTS) {
  reverse_through(reinterpret_cast<real*>(dynamic_shared) + last, results, first);
}

KERNEL shift_unfenced(ARGUMENTS) {
  real* const board = reinterpret_cast<real*>(dynamic_shared);
  real* const own = results + GROUP * ECC_LANES + LANE;
  board[LANE] = *own;
  if (LANE > 0) *own = board[LANE - 1];
}

}  // namespace

FaultyKernels faulty_kernels() {
  return {reinterpret_cast<const void*>(add_one), reinterpret_cast<const void*>(reverse),
          reinterpret_cast<const void*>(reverse_dynamically), reinterpret_cast<const void*>(shift_unfenced)};
}

}  // namespace eccentra::test
