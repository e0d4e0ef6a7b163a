#pragma once

// A wave that crosses a rigid base. With s from -1/2 to 1/2 across the width, the base translates by the
// integral of a(t - s transit), and its edge moves further by 6 times that of s a(t - s transit).

#include <cstddef>
#include <span>
#include <vector>

namespace eccentra {

enum class BasePart { translation, rotation };

/// One of those integrals, for an acceleration that is straight between samples. It is not straight itself,
/// so this gives the straight lines that are nearest in the mean square. They move the ground exactly as far
/// at every sample.
/// @param transit  In steps.
/// @param lead     The steps by which the answer starts earlier, and ends later. Half of the transit and 16
/// more are enough.
std::vector<double> averaged_over_base(std::span<const double> samples, double transit, BasePart part,
                                       std::size_t lead);

/// The same straight lines, with so many samples for each.
std::vector<double> subdivided(std::span<const double> samples, std::size_t factor);

}  // namespace eccentra
