#pragma once

#include <optional>
#include <string_view>

namespace eccentra {

/// Seconds from 1970 to the start of a day, without leap seconds. Days past the month's end carry over.
double seconds_at_day(int year, int month, int day);

/// Seconds since 1970 of "2019-07-06T03:19:52.5", with a space for the T, a zone, or no time at all.
std::optional<double> parse_iso_time(std::string_view text);

}  // namespace eccentra
