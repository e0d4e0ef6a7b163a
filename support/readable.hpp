#pragma once

// Quantities as people read them.

#include <string>

namespace eccentra {

/// "231,420"; powers of ten from 10^15.
std::string readable_count(double count);

/// "1 record" or "1,200 records".
std::string readable_count(std::size_t count, const std::string& thing);

/// "7.4 MB", in powers of 1000.
std::string readable_bytes(double bytes);

/// "0.4 s", "3 min 20 s", "2 h 5 min" or "3 d 4 h".
std::string readable_duration(double seconds);

}  // namespace eccentra
