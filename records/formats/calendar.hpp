#pragma once

#include <optional>
#include <string_view>

namespace eccentra {

/// Seconds from 1970 to the start of a day, without leap seconds. Days past the month's end carry over.
double seconds_at_day(int year, int month, int day);

/// Seconds since 1970 of "2019-07-06T03:19:52.5", with a space for the T, a zone, or no time at all.
std::optional<double> parse_iso_time(std::string_view text);

/// Seconds since 1970 of "20230206_102433.554", "2023/02/06 10:24:33" or "06/02/2023 10:24:33".
std::optional<double> parse_header_time(std::string_view text);

/// Seconds since 1970 of a time on a day of the year, counted from 1; nothing if a part is unknown or absurd.
std::optional<double> ordinal_time(std::optional<double> year, std::optional<double> day,
                                   std::optional<double> hour, std::optional<double> minute,
                                   std::optional<double> second);

}  // namespace eccentra
