#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace eccentra {

/// One period in the life of a channel.
struct ChannelEpoch {
  std::string file;        ///< The StationXML that describes it.
  double start = 0;        ///< [s since 1970]
  double end = 0;          ///< [s since 1970]
  double sensitivity = 0;  ///< Counts per input unit.
  std::string input_units;
  std::optional<double> dip;      ///< Degrees down from horizontal.
  std::optional<double> azimuth;  ///< Degrees clockwise from north.
};

/// Epochs by "NETWORK.STATION.LOCATION.CHANNEL".
using Inventory = std::multimap<std::string, ChannelEpoch>;

bool is_station_xml(std::string_view bytes);

/// Adds the epochs of one StationXML file that have a sensitivity. A file that is not well formed adds none.
void add_station_xml(Inventory& inventory, const std::string& file, std::string_view bytes);

}  // namespace eccentra
