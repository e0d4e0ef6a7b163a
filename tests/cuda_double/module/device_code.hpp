#pragma once

// What nvcc gives a .cu file, for the C++ compiler. It is included ahead of each of them.

#include <math.h>  // NOLINT(modernize-deprecated-headers): device code uses the overloads without std::

#include "kernels/device/cuda/kernels.hpp"  // and with it the standard library, before the macros
#include "tests/cuda_double/module/block.hpp"
#include "tests/cuda_double/module/shared_memory.hpp"

#define __CUDACC__ 1
#define __device__
#define __global__
#define __forceinline__ inline
#define __launch_bounds__(...)
#define __syncthreads() eccentra::cuda_double::wait_at_barrier(__LINE__)
#define threadIdx eccentra::cuda_double::thread_index
#define blockIdx eccentra::cuda_double::block_index

template <class Number>
Number min(Number a, Number b) {
  return b < a ? b : a;
}

template <class Number>
Number max(Number a, Number b) {
  return a < b ? b : a;
}
