#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace eccentra {

/// The checksum that HDF5's Fletcher-32 filter puts after a chunk. The library's own is private, and can be
/// reached by one thread only.
/// @param bytes  An even number of them.
std::uint32_t fletcher32(std::span<const std::byte> bytes);

}  // namespace eccentra
