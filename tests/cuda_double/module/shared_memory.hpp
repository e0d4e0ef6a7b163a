#pragma once

// Shared memory is a section of thread-local storage, since a block never leaves its host thread.

#include <cstddef>

#define __shared__ __attribute__((section("cuda_shared"))) thread_local

/// The one name by which a kernel can declare its dynamic shared memory to the double.
extern __shared__ unsigned char dynamic_shared[];

namespace eccentra::cuda_double {

inline constexpr std::size_t usual_shared_bytes = 48 << 10;  ///< Unless a kernel opts for more.
inline constexpr std::size_t most_shared_bytes = 163 << 10;  ///< Of an A100.

/// Fills the calling thread's static shared memory with poison, and as much of the dynamic as a block has.
void poison_shared_memory(std::size_t dynamic_bytes);

/// Requires that the block has written nothing just past its dynamic shared memory.
void check_shared_memory(std::size_t dynamic_bytes);

}  // namespace eccentra::cuda_double
