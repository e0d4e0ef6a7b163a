#pragma once

// The threads of a block, as fibres that take turns on the calling thread.

#include <cstddef>
#include <functional>

namespace eccentra::cuda_double {

struct Index {
  unsigned x = 0;
};

inline thread_local Index thread_index;
inline thread_local Index block_index;

/// Runs `kernel` once for each thread of each block. Every other block takes its threads in reverse order, so
/// that a missing barrier spoils the results. Each finds poison in its shared memory.
void run_grid(unsigned blocks, unsigned threads, std::size_t shared_bytes,
              const std::function<void()>& kernel);

/// Returns once all the block's threads have called it from this line.
void wait_at_barrier(int line);

}  // namespace eccentra::cuda_double
