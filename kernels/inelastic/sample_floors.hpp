#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// Seeded eccentric floors with periods of 0.2 to 2 s, which yield under sample_noise(). Every other one
/// hardens, and every fifth has enough P-delta that it may collapse.
InelasticBatch sample_floors(const InelasticShape& shape, std::size_t count, std::uint64_t seed);

}  // namespace eccentra
