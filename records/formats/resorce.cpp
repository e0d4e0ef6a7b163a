// The SIGMA / RESORCE export: "label : value" lines, a title with the quantity and unit, then the samples.

#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace resorce {

bool recognises(std::string_view head) {
  return contains(head, "event date & time") && contains(head, "\nstation code");
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  const std::vector<std::string_view> text = read_text_header(lines);
  const HeaderFields header(text);
  for (const std::string_view line : text)
    if (!contains(line, ":")) refuse_other_quantity(file, line);
  const std::string_view title = text.empty() ? "" : text.back();
  if (!header.number("time increment") && !contains(lowered(title), "time series"))
    refuse_quantity(file, "a spectrum or other values without a time step");

  Channel channel;
  channel.direction = header.text("orientation");
  extend_recording(channel, {header.text("station code"), header.text("event date")});
  channel.metadata = {.event = event_name("", parse_header_time(header.text("event date"))),
                      .station = header.text("station code")};
  channel.dt = header.number("time increment");
  channel.to_si = acceleration_scale(file, leading_unit(text_after(title, " in ")));
  channel.stated_peak = header.number("pga (m/s/s)");
  channel.uncorrected = says_uncorrected(header.text("processing"));
  channel.values = read_last_samples(lines, stated_count(lines, header.number("number of data")), 14);
  return only(std::move(channel));
}

}  // namespace resorce
}  // namespace

const Format resorce_format{"resorce", false, resorce::recognises, resorce::read};

}  // namespace eccentra
