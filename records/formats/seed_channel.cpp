#include "records/formats/seed_channel.hpp"

#include <fmt/format.h>

#include <cmath>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {

std::string dotted(const SeedName& name) {
  return name.network + "." + name.station + "." + name.location + "." + name.channel;
}

const ChannelEpoch* epoch_at(double time, const SeedName& name, const FileContent& file) {
  const auto epochs = file.inventory().equal_range(dotted(name));
  const ChannelEpoch* found = nullptr;
  for (auto entry = epochs.first; entry != epochs.second; ++entry) {
    const ChannelEpoch& epoch = entry->second;
    if (time < epoch.start || time >= epoch.end) continue;
    if (found != nullptr && (std::abs(epoch.sensitivity / found->sensitivity - 1) > 1e-4 ||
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
  SeedName sensor = name;
  sensor.channel = name.channel.size() == 3 && is_letter(name.channel[0]) ? name.channel.substr(0, 2) : "";
  channel.recording = dotted(sensor);
  return channel;
}

Orientation orientation_of_dip(double dip) {
  return std::abs(dip) > 45 ? Orientation::vertical : Orientation::horizontal;
}

std::optional<std::string> calibrate(Channel& channel, const SeedName& name, const FileContent& file) {
  const ChannelEpoch* epoch =
      file.inventory && channel.start ? epoch_at(*channel.start, name, file) : nullptr;
  if (epoch == nullptr) {
    const bool seismometer = name.channel.size() == 3 && name.channel[1] == 'H';
    if (seismometer)
      channel.notes.emplace_back("a channel's code is that of a velocity sensor; check what it holds");
    return std::nullopt;
  }
  const std::optional<Unit> unit = parse_unit(epoch->input_units);
  if (!unit) return "values in " + excerpt(epoch->input_units);
  if (unit->dimension != Dimension::acceleration) return name_of(unit->dimension);
  channel.counts = true;
  channel.to_si = unit->to_si / epoch->sensitivity;
  if (epoch->dip && orientation_of(name.channel) != Orientation::vertical)
    channel.orientation = orientation_of_dip(*epoch->dip);
  if (file.options.sensitivity)
    channel.notes.emplace_back("StationXML's sensitivity is used, not the option");
  return std::nullopt;
}

}  // namespace eccentra
