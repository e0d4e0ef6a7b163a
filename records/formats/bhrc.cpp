// Volume 1 of Iran's Building and Housing Research Center. Each channel has Caltech's header, evenly spaced
// samples and a line "/&".

#include <cmath>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/caltech.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/signal/sampling.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace bhrc {

using namespace caltech;

bool recognises(std::string_view head) { return contains(Lines("", head).next(), "vol1ds file"); }

/// The component is "L1", "V2" or "T3", and the station's line ends "Azimuth L 352   T 82".
void identify(Channel& channel, const Text& text) {
  channel.direction = first_word(after(text, "comp "));
  extend_recording(channel, {after(text, "file:"), after(text, "origin time")});
  const std::string_view station = line_with(text, " station ");
  channel.metadata = {.event = event_name("", parse_header_time(after(text, "origin time"))),
                      .station = std::string(station.substr(0, lowered(station).find(" station "))),
                      .magnitude = magnitude_in(line_with(text, "epicenter")),
                      .distance = distance_between(after(text, "epicenter"), after(text, " station "))};
  const auto words = split_words(after(text, "azimuth"));
  if (words.size() < 4 || channel.direction.empty()) return;
  const auto longitudinal = to_number(words[1]);
  const auto transverse = to_number(words[3]);
  if (!longitudinal || !transverse || skew_between(*longitudinal, *transverse) > largest_skew) return;
  if (channel.direction.starts_with(words[0])) channel.azimuth = longitudinal;
  if (channel.direction.starts_with(words[2])) channel.azimuth = transverse;
}

Channel read_channel(const FileContent& file, Lines& lines) {
  const Text text = read_text(lines);
  Channel channel{.uncorrected = true};
  identify(channel, text);
  channel.to_si = acceleration_scale(file, leading_unit(after(text, "seconds and ")));
  const std::size_t count = stated_count(lines, leading_number(after(text, "no. of points")));
  const double rate = leading_number(read_lines(lines, real_lines)[1]).value_or(0);  // real 7
  const double duration = leading_number(after(text, "duration")).value_or(0);
  if (rate > 0) {
    channel.dt = 1 / rate;
    if (duration > 0 && std::abs(duration * rate / static_cast<double>(count) - 1) > 0.02)
      channel.notes.emplace_back("the header's duration does not fit its count and its sampling rate");
  } else if (duration > 0 && count > 1) {
    const double step = duration / static_cast<double>(count);
    channel.dt = intended_step(step, 1.01 * step / static_cast<double>(count - 1));
  }
  channel.values = read_samples(lines, count, 13);
  skip_past(lines, "/&");
  return channel;
}

}  // namespace bhrc
}  // namespace

const Format bhrc_format{"bhrc", false, bhrc::recognises, read_each<bhrc::read_channel>};

}  // namespace eccentra
