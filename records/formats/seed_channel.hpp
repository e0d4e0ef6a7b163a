#pragma once

#include <optional>
#include <string>

#include "records/formats/channel.hpp"

namespace eccentra {

/// How seismological networks name a channel.
struct SeedName {
  std::string network;
  std::string station;
  std::string location;
  std::string channel;

  bool operator==(const SeedName&) const = default;
};

/// A channel with the direction and the recording that its name gives.
Channel seed_channel(const SeedName& name);

/// What a sensor's angle from the horizontal [degrees] says.
Orientation orientation_of_dip(double dip);

/// Gives a channel what the StationXML beside its file has for its start: the sensor's direction and, for
/// counts, the sensitivity. A processed channel whose sensor measures another quantity gets a note.
/// @param raw  Whether the samples are counts.
/// @return The quantity that the sensor measures, if they are and it is not acceleration.
/// @throws InputError if StationXML files disagree.
std::optional<std::string> calibrate(Channel& channel, const SeedName& name, const FileContent& file,
                                     bool raw = true);

}  // namespace eccentra
