#pragma once

// What agencies' headers say of the earthquake.

#include <optional>
#include <string>
#include <string_view>

#include "records/metadata.hpp"

namespace eccentra {

/// An event's name, followed by its origin time to the minute: "Tonopah, NV 2020-05-15 11:03". Either may be
/// unknown.
/// @param origin  [s since 1970]
/// @param zone    Of that time, unless it is UTC.
std::string event_name(std::string_view name, std::optional<double> origin, std::string_view zone = "");

/// Of "Ml=6.6, Mw=6.7" or "Mw 7.8": the moment magnitude if it is there, and else the best of the others.
std::optional<double> magnitude_in(std::string_view text);

/// The distance [km] over the Earth between two places, each given by text that holds a latitude and then a
/// longitude in decimal degrees, such as "34.215N, 118.538W" or "38.15 -117.87".
std::optional<double> distance_between(std::string_view one, std::string_view other);

/// A time such as "01/17/94, 12:30:55" or "1/17/1994 1230", with the month first [s since 1970].
std::optional<double> american_time(std::string_view text);

/// The event and the station of a title as PEER writes them: "Loma Prieta, 10/18/1989, Corralitos" or
/// "KOBE 01/16/95 2046, NISHI-AKASHI". Without a date, neither is known.
RecordMetadata peer_title_metadata(std::string_view title);

}  // namespace eccentra
