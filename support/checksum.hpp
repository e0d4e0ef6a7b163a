#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace eccentra {

/// XXH3 of some bytes. Pass an earlier checksum as `seed` to cover several pieces.
std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t seed = 0);

}  // namespace eccentra
