#pragma once

namespace eccentra::test {

/// Kernels on one buffer of floats, with a value for each thread of each block.
struct FaultyKernels {
  const void* add_one;
  /// Reverses a block's values through static shared memory. Blocks from `first` on forget to fill it.
  const void* reverse;
  /// The same through dynamic shared memory, from its float number `last` on.
  const void* reverse_dynamically;
  /// Gives each thread its lower neighbour's value, with no barrier after the writing.
  const void* shift_unfenced;
};

FaultyKernels faulty_kernels();

}  // namespace eccentra::test
