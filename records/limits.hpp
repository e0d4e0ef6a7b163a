#pragma once

#include <cstddef>

namespace eccentra {

inline constexpr std::size_t most_samples = 20'000'000;        ///< In one channel.
inline constexpr std::size_t most_file_bytes = 1'000'000'000;  ///< In one file, unpacked.
inline constexpr std::size_t most_channels = 1000;             ///< In one file.
inline constexpr double shortest_step = 1e-6;                  ///< [s]
inline constexpr double longest_step = 1;                      ///< [s]

}  // namespace eccentra
