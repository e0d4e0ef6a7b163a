// K-NET and KiK-net ASCII: labelled lines up to "Memo.", then counts.

#include <cmath>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace knet {

bool recognises(std::string_view head) {
  return (head.starts_with("origin time") || contains(head, "\norigin time")) && contains(head, "\nlat.");
}

HeaderFields read_header(Lines& lines) {
  HeaderFields header;
  for (std::string lower; !lower.starts_with("memo");) {
    const std::string_view line = trimmed(lines.header_line());
    lower = lowered(line);
    for (const std::string_view label :
         {"origin time", "lat.", "long.", "mag.", "station code", "station lat.", "station long.",
          "record time", "sampling freq(hz)", "duration time(s)", "dir.", "scale factor", "max. acc. (gal)"})
      if (lower.starts_with(label)) header.add(label, line.substr(label.size()));
  }
  return header;
}

/// The size of a count [m/s^2], from "3920(gal)/6182761".
std::optional<double> count_size(const FileContent& file, std::string_view factor) {
  const auto full_scale = leading_number(factor);
  const auto unit = acceleration_scale(file, leading_unit(text_after(factor, "(")));
  const auto counts = to_number(factor.substr(factor.rfind('/') + 1));
  if (!full_scale || !unit || !counts || *counts == 0) return std::nullopt;
  return *full_scale * *unit / *counts;
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  const HeaderFields header = read_header(lines);
  Channel channel;
  channel.direction = header.text("dir.");
  extend_recording(channel, {header.text("station code"), header.text("record time")});
  channel.metadata = {
      .event = event_name("", parse_header_time(header.text("origin time")), "JST"),
      .station = header.text("station code"),
      .magnitude = header.number("mag."),
      .distance = distance_between(header.text("lat.") + " " + header.text("long."),
                                   header.text("station lat.") + " " + header.text("station long."))};
  // KiK-net numbers north, east and up from 1 in the borehole and from 4 at the surface.
  if (const auto number = to_number(channel.direction)) {
    channel.orientation = *number == 3 || *number == 6 ? Orientation::vertical : Orientation::horizontal;
    if (*number == 1 || *number == 4) channel.azimuth = 0;
    if (*number == 2 || *number == 5) channel.azimuth = 90;
    extend_recording(channel, {*number <= 3 ? "borehole" : "surface"});
    if (*number <= 3) channel.notes.emplace_back("recorded down a borehole, not at the surface");
  }
  const double rate = header.number("sampling freq").value_or(0);
  if (rate <= 0)
    lines.fail("the header gives no sampling frequency; the file is damaged, so download it again");
  channel.dt = 1 / rate;
  channel.counts = true;
  channel.to_si = count_size(file, header.text("scale factor"));
  channel.stated_peak = product_of(header.number("max. acc."), 0.01);
  const double count = std::round(rate * header.number("duration time").value_or(NAN));
  channel.values = read_last_samples(lines, stated_count(lines, count));
  return only(std::move(channel));
}

}  // namespace knet
}  // namespace

const Format knet_format{"knet", false, knet::recognises, knet::read};

}  // namespace eccentra
