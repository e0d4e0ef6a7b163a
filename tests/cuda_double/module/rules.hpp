#pragma once

#include <cstdio>
#include <cstdlib>

namespace eccentra::cuda_double {

/// Ends the program if a rule is broken. An error code would let the caller pass that off as a device's
/// fault.
inline void require(bool kept, const char* rule) {
  if (kept) return;
  std::fprintf(stderr, "CUDA double: %s\n", rule);
  std::abort();
}

}  // namespace eccentra::cuda_double
