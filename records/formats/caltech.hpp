#pragma once

// What CSMIP, USC and BHRC files keep of Caltech's layout: text, 100 integers, then reals and the samples.

#include <string_view>
#include <vector>

#include "records/text/lines.hpp"

namespace eccentra::caltech {

using Text = std::vector<std::string_view>;

/// Returns the lines above the integers, whose number varies with the age of the file, and passes the
/// integers.
Text read_text(Lines& lines);

/// The first line that holds `marker`, which is in lower case; empty if none does.
std::string_view line_with(const Text& text, std::string_view marker);

/// What follows the marker in that line.
std::string_view after(const Text& text, std::string_view marker);

/// The lines of the 50 reals of volume 1.
inline constexpr std::size_t real_lines = 7;

}  // namespace eccentra::caltech
