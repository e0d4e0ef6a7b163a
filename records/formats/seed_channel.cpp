#include "records/formats/seed_channel.hpp"

#include <fmt/format.h>

#include <cmath>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {

std::string dotted(const SeedName& name) {
  return name.network + "." + name.station + "." + name.location + "." + name.channel;
}

const ChannelEpoch* epoch_at(double time, const SeedName& name, const FileContent& file, bool raw) {
  const auto epochs = file.inventory().equal_range(dotted(name));
  const ChannelEpoch* found = nullptr;
  for (auto entry = epochs.first; entry != epochs.second; ++entry) {
    const ChannelEpoch& epoch = entry->second;
    if (time < epoch.start || time >= epoch.end) continue;
    if (raw && found != nullptr &&
        (std::abs(epoch.sensitivity / found->sensitivity - 1) > 1e-4 ||
         parse_unit(epoch.input_units) != parse_unit(found->input_units)))
      throw InputError(file.name, fmt::format("{} and {} give {} different sensitivities for this time; keep "
                                              "only the right one",
                                              found->file, epoch.file, dotted(name)));
    found = &epoch;
  }
  return found;
}

}  // namespace

Channel seed_channel(const SeedName& name) {
  Channel channel{.direction = name.channel};
  if (name.station.empty()) return channel;
  channel.metadata.station = name.network.empty() ? name.station : name.network + "." + name.station;
  SeedName sensor = name;
  sensor.channel = name.channel.size() == 3 && is_letter(name.channel[0]) ? name.channel.substr(0, 2) : "";
  channel.recording = dotted(sensor);
  return channel;
}

Orientation orientation_of_dip(double dip) {
  return std::abs(dip) > 45 ? Orientation::vertical : Orientation::horizontal;
}

std::optional<std::string> calibrate(Channel& channel, const SeedName& name, const FileContent& file,
                                     bool raw) {
  const ChannelEpoch* epoch =
      file.inventory && channel.start ? epoch_at(*channel.start, name, file, raw) : nullptr;
  if (epoch == nullptr) {
    if (name.channel.size() == 3 && (name.channel[1] == 'H' || name.channel[1] == 'P'))
      channel.notes.push_back("the code " + excerpt(name.channel) +
                              " is that of a velocity sensor; check that the samples are acceleration");
    return std::nullopt;
  }
  if (epoch->dip && orientation_of(name.channel) != Orientation::vertical)
    channel.orientation = orientation_of_dip(*epoch->dip);
  if (channel.orientation == Orientation::horizontal && epoch->azimuth) channel.azimuth = epoch->azimuth;
  const std::optional<Unit> unit = parse_unit(epoch->input_units);
  if (!unit || unit->dimension != Dimension::acceleration) {
    const std::string quantity = unit ? name_of(unit->dimension) : "values in " + excerpt(epoch->input_units);
    if (raw) return quantity;
    channel.notes.push_back(
        fmt::format("StationXML says that the sensor {} measures {}, in {}; check that the "
                    "samples were turned into acceleration",
                    excerpt(dotted(name)), quantity, excerpt(epoch->input_units)));
  } else if (raw) {
    channel.counts = true;
    channel.to_si = unit->to_si / epoch->sensitivity;
    if (file.options.sensitivity)
      channel.notes.emplace_back("StationXML's sensitivity is used, not the option");
  }
  return std::nullopt;
}

}  // namespace eccentra
