#pragma once

#include <string>
#include <string_view>

namespace eccentra {

/// Text as one line of valid UTF-8: control characters become spaces, and stray bytes U+FFFD.
std::string printable_line(std::string_view text);

}  // namespace eccentra
