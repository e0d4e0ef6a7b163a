#pragma once

#include <cstdio>
#include <cstdlib>

namespace eccentra::cuda_double {

inline constexpr unsigned char poison = 0xff;  ///< NaN in both precisions, and far too large as an index.

/// Ends the program if a rule is broken. An error code would let the caller pass that off as a device's
/// fault.
inline void require(bool kept, const char* rule) {
  if (kept) return;
  std::fprintf(stderr, "CUDA double: %s\n", rule);
  std::abort();
}

}  // namespace eccentra::cuda_double
