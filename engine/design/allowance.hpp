#pragma once

#include <fmt/format.h>

#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {

/// The share by which a building may do worse than the symmetric one, and still count as safe.
/// @throws InputError unless it is at least 0 and under 1.
inline double validated_allowance(double share) {
  if (share >= 0 && share < 1) return share;
  throw InputError(fmt::format("{} is {:g}; it must be at least 0 and less than 1: for 10%, write 0.1",
                               mention::option("allow"), share));
}

}  // namespace eccentra
