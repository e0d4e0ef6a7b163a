#pragma once

#include <cstdint>

namespace eccentra {

/// Output number `index` of the SplitMix64 generator, which can be had without those before it.
inline std::uint64_t split_mix_at(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t z = seed + (index + 1) * 0x9E3779B97F4A7C15U;
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
  return z ^ (z >> 31U);
}

}  // namespace eccentra
