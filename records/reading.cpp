#include "records/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/conversion.hpp"
#include "records/formats/formats.hpp"
#include "records/signal/series.hpp"
#include "records/text/strings.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace reading {

/// What tells channel `index` from the others of its file: its direction if that is unique, else its number.
std::string channel_suffix(const std::vector<Channel>& channels, std::size_t index) {
  if (channels.size() == 1) return "";
  const std::string& direction = channels[index].direction;
  const auto alike = std::count_if(channels.begin(), channels.end(),
                                   [&](const Channel& other) { return other.direction == direction; });
  if (direction.empty()) return fmt::format("_{}", index + 1);
  return alike == 1 ? "_" + direction : fmt::format("_{}_{}", index + 1, direction);
}

std::string channel_name(const Channel& channel, std::size_t index) {
  return channel.direction.empty() ? std::to_string(index + 1) : excerpt(channel.direction);
}

/// Marks the channels that the user named. A number is a position, unless the file has fewer channels.
std::vector<bool> chosen_channels(const std::string& name, const std::vector<Channel>& channels,
                                  const std::vector<std::string>& wanted) {
  std::vector<bool> chosen(channels.size(), wanted.empty());
  for (const std::string& word : wanted) {
    std::vector<std::size_t> by_number;
    std::vector<std::size_t> by_direction;
    std::string known;
    for (std::size_t c = 0; c < channels.size(); ++c) {
      if (word == std::to_string(c + 1)) by_number.push_back(c);
      if (lowered(word) == lowered(channels[c].direction)) by_direction.push_back(c);
      known += fmt::format("{}{}{}", c == 0 ? "" : ", ", c + 1,
                           channels[c].direction.empty() ? "" : " (" + channels[c].direction + ")");
    }
    if (by_number.empty() && by_direction.empty())
      throw InputError(name,
                       fmt::format("it has no channel {}; set channels from: {}", excerpt(word), known));
    for (const std::size_t c : by_number.empty() ? by_direction : by_number) chosen[c] = true;
  }
  return chosen;
}

/// Gives the channels the recording and the directions that a list has for them.
void apply_list(const std::string& name, const ReadOptions& options, const std::vector<bool>& chosen,
                std::vector<Channel>& channels) {
  if (!options.recording.empty())
    for (Channel& channel : channels) channel.recording = options.recording;
  if (options.direction.empty()) return;
  const auto wanted = static_cast<std::size_t>(std::count(chosen.begin(), chosen.end(), true));
  const std::vector<std::string_view> labels = wanted == 1 && is_direction(options.direction)
                                                   ? std::vector<std::string_view>{options.direction}
                                                   : split_words(options.direction, " ,;");
  if (labels.size() != wanted && labels.size() != channels.size())
    throw InputError(
        name,
        fmt::format("it has {}, but the list's direction is {}; give one label for each, with spaces between",
                    readable_count(wanted, "channel"), excerpt(options.direction)));
  for (std::size_t c = 0, place = 0; c < channels.size(); ++c) {
    if (!chosen[c] && labels.size() != channels.size()) continue;
    Channel& channel = channels[c];
    const std::string label = printable(labels[place++]);
    const Direction given = parse_direction(label);
    const auto own = channel.azimuth ? channel.azimuth : azimuth_of(channel.direction);
    if ((channel.orientation != Orientation::unknown && channel.orientation != given.orientation) ||
        (own && given.azimuth && std::remainder(*own - *given.azimuth, 360) != 0))
      channel.notes.push_back("the list's direction is used, but the file says " +
                              excerpt(channel.direction));
    channel.direction = label;
    channel.orientation = given.orientation;
    channel.azimuth.reset();
  }
}

/// Marks the channels that hardly move beside the file's strongest.
/// @param steps_allowed  Whether a constant other than 0 may be a test signal.
void mark_dead_channels(std::vector<Channel>& channels, bool steps_allowed) {
  const bool scaled =
      std::all_of(channels.begin(), channels.end(), [](const Channel& one) { return one.to_si; });
  std::vector<double> ranges;
  for (const Channel& channel : channels) {
    const auto [low, high] = std::minmax_element(channel.values.begin(), channel.values.end());
    const bool judged = channel.values.size() > 1 && channel.fault.empty() && channel.doubt.empty();
    ranges.push_back(judged ? (*high - *low) * std::abs(scaled ? channel.to_si.value_or(1) : 1) : NAN);
  }
  const double strongest = peak_of(ranges);
  for (std::size_t c = 0; c < channels.size(); ++c) {
    Channel& channel = channels[c];
    const bool step = steps_allowed && ranges[c] == 0 && channel.values[0] != 0;
    if (step || strongest == 0) continue;
    if (ranges[c] <= 1e-6 * strongest) {
      channel.doubt = "it hardly moves, so it seems to be a dead channel";
    } else if (ranges[c] < 1e-3 * strongest) {
      channel.notes.emplace_back("a channel is under a thousandth of the strongest, and may be dead");
    }
  }
}

}  // namespace reading
}  // namespace

FileRecords read_records(const std::string& name, std::string bytes, const ReadOptions& options,
                         const std::function<const Inventory&()>& inventory, bool named, bool sheet) {
  using namespace reading;
  ParsedFile parsed = parse_file(name, std::move(bytes), options, inventory, named, sheet);
  std::vector<Channel>& channels = parsed.channels;
  const std::vector<bool> chosen = chosen_channels(name, channels, options.channels);
  apply_list(name, options, chosen, channels);
  if (!options.insist) mark_dead_channels(channels, named && parsed.format == "text");
  FileRecords file;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    if (!chosen[c]) continue;
    Channel& channel = channels[c];
    const std::string suffix = channel_suffix(channels, c);
    const bool asked_for = !options.channels.empty();
    if (!channel.doubt.empty() && !asked_for) {
      file.notes.push_back(fmt::format("channel {} is left out, because {}; {}", channel_name(channel, c),
                                       channel.doubt, how_to_insist()));
      continue;
    }
    if (channel.orientation == Orientation::vertical && !options.vertical && !asked_for) {
      file.verticals.push_back(suffix);
      continue;
    }
    if (!channel.doubt.empty())
      channel.notes.push_back(
          fmt::format("channel {} is used, but {}", channel_name(channel, c), channel.doubt));
    const std::string where = suffix.empty() ? name : fmt::format("{}, channel {}", name, c + 1);
    Record& record = file.records.emplace_back(
        at_place(where, [&] { return make_record(channel, parsed.format, parsed.clues, options); }));
    record.name = suffix;
    record.options = options.spellings;
    std::erase_if(record.options, [](const auto& option) {
      return is_scaling_option(option.first) || is_one_of(option.first, {"channels", "warnings"});
    });
    if (channels.size() > 1) record.options["channels"] = std::to_string(c + 1);
    for (const std::string& note : channel.notes)
      if (std::find(file.notes.begin(), file.notes.end(), note) == file.notes.end())
        file.notes.push_back(note);
  }
  return file;
}

Record adopt_record(Record given, const ReadOptions& options, const Warn& warn) {
  const std::string where = "the array " + excerpt(given.name);
  Channel channel{
      .values = std::move(given.acceleration), .start = given.start, .uncorrected = given.uncorrected};
  if (given.dt != 0) {
    channel.dt = given.dt;
    channel.to_si = 1;
  } else if (!options.dt || !(options.units || options.sensitivity)) {
    throw InputError(where, "bare numbers need both dt and units beside them");
  }
  Record made = at_place(where, [&] { return make_record(channel, "array", {}, options); });
  given.acceleration = std::move(made.acceleration);
  given.dt = made.dt;
  given.start = made.start;
  given.uncorrected = made.uncorrected;
  given.factor *= made.factor;
  given.processing += (given.processing.empty() || made.processing.empty() ? "" : "; ") + made.processing;
  for (const std::string& note : channel.notes) warn(fmt::format("{}: {}", where, note));
  return given;
}

}  // namespace eccentra
