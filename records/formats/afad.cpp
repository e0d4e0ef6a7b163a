// The older text of Turkey's network: "LABEL : value" lines, the directions, then a column for each in gal.

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace afad {

bool recognises(std::string_view head) {
  return contains(head, "strong ground motion records of t") && contains(head, "\nplace");
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  const std::vector<std::string_view> text = read_text_header(lines);
  const HeaderFields header(text);
  const std::vector<std::string_view> directions = split_words(text.empty() ? "" : text.back());
  if (directions.empty() || directions.size() > 3 || !is_direction(directions[0]))
    lines.fail(
        "this line should name the columns, as in N-S E-W U-D; the file is damaged, so download it again");
  const std::vector<double> values =
      read_last_samples(lines, stated_count(lines, header.number("number of data")), 0, directions.size());

  const std::string peaks = header.text("raw pga values (gal)");
  std::vector<Channel> channels(directions.size());
  for (std::size_t c = 0; c < channels.size(); ++c) {
    Channel& channel = channels[c];
    channel.direction = directions[c];
    extend_recording(channel, {header.text("station id"), header.text("record time")});
    channel.metadata = {.event = event_name("", parse_header_time(header.text("earthquake date"))),
                        .station = header.text("station id"),
                        .magnitude = header.number("earthquake magnitude"),
                        .distance = distance_between(header.text("epicenter coordinates"),
                                                     header.text("station coordinates"))};
    channel.values = column_of(values, c, channels.size());
    channel.dt = header.number("sampling interval");
    channel.to_si = 0.01;
    channel.stated_peak =
        product_of(leading_number(text_after(peaks, "(" + lowered(directions[c]) + ")")), 0.01);
    channel.uncorrected = true;
  }
  return channels;
}

}  // namespace afad
}  // namespace

const Format afad_format{"afad", false, afad::recognises, afad::read};

}  // namespace eccentra
