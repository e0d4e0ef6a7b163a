// The text of Taiwan's CWB (now CWA): "#Label: value" lines, then columns of time and acceleration.

#include <algorithm>
#include <cmath>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace cwb {

bool recognises(std::string_view head) {
  return head.starts_with("#earthquake information") ||
         (contains(head, "#stationcode") && contains(head, "#datasequence"));
}

/// The larger size in "1.615~ -1.495".
std::optional<double> larger_extreme(std::string_view extremes) {
  const auto highest = leading_number(extremes);
  const auto lowest = leading_number(text_after(extremes, "~"));
  if (!highest || !lowest) return std::nullopt;
  return std::max(std::abs(*highest), std::abs(*lowest));
}

/// The most rows on end in which every channel is zero.
std::size_t longest_silence(const std::vector<Channel>& channels) {
  std::size_t longest = 0;
  for (std::size_t row = 0, run = 0; row < channels.front().values.size(); ++row) {
    const bool silent = std::all_of(channels.begin(), channels.end(),
                                    [row](const Channel& channel) { return channel.values[row] == 0; });
    run = silent ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  const HeaderFields header(read_text_header(lines));
  const std::string sequence = header.text("#datasequence");  // "Time U(+); N(+); E(+)"
  const std::vector<std::string_view> columns = split_words(sequence, " \t;,(+-)");
  const double rate = header.number("#samplerate").value_or(0);
  if (columns.size() < 2 || columns.size() > 10 || lowered(columns[0]) != "time" || rate <= 0)
    lines.fail("the header lacks its DataSequence or SampleRate; the file is damaged, so download it again");
  const double count = std::round(rate * header.number("#recordlength").value_or(NAN));
  const std::vector<double> values = read_last_samples(lines, stated_count(lines, count), 10, columns.size());

  std::vector<Channel> channels(columns.size() - 1);
  for (std::size_t c = 0; c < channels.size(); ++c) {
    Channel& channel = channels[c];
    channel.direction = columns[c + 1];
    extend_recording(channel, {header.text("#stationcode"), header.text("#starttime")});
    channel.metadata = {.event = event_name("", parse_header_time(header.text("#origin time")), "GMT+8"),
                        .station = header.text("#stationcode"),
                        .magnitude = header.number("#magnitude"),
                        .distance = distance_between(
                            header.text("#epicenterlatitude") + " " + header.text("#epicenterlongitude"),
                            header.text("#stationlatitude") + " " + header.text("#stationlongitude"))};
    channel.times = column_of(values, 0, columns.size());
    channel.values = column_of(values, c + 1, columns.size());
    channel.dt = 1 / rate;
    channel.to_si = acceleration_scale(file, leading_unit(header.text("#amplitudeunit")));
    channel.stated_peak = product_of(
        larger_extreme(header.text("#amplitudemax. " + lowered(channel.direction))), channel.to_si);
    channel.uncorrected = true;
  }
  if (static_cast<double>(longest_silence(channels)) >= rate)
    for (Channel& channel : channels)
      channel.notes.emplace_back("a second or more is all zeros, which is how CWB fills times without data");
  return channels;
}

}  // namespace cwb
}  // namespace

const Format cwb_format{"cwb", false, cwb::recognises, cwb::read};

}  // namespace eccentra
