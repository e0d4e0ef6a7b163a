// Volume 1 of the University of Southern California, which is Caltech's: digitised film, as pairs of time and
// acceleration.

#include <algorithm>

#include "records/formats/blocks.hpp"
#include "records/formats/caltech.hpp"
#include "records/formats/formats.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace usc {

using namespace caltech;

bool is_title(std::string_view line) {
  return contains(line, "uncorrected accelerogram data of volume i") && !contains(line, "volume ii");
}

bool recognises(std::string_view head) { return is_title(Lines("", head).next()); }

Channel read_channel(const FileContent& file, Lines& lines) {
  constexpr std::size_t text_width = 72;  // the length of the text follows it
  Text text = read_text(lines);
  for (std::string_view& line : text) line = line.substr(0, text_width);
  Channel channel{.uncorrected = true};
  const auto component = std::find_if(
      text.begin(), text.end(), [](std::string_view line) { return lowered(first_word(line)) == "comp"; });
  if (component != text.end()) channel.direction = first_word(text_after(*component, "comp"));
  if (const std::string_view station = line_with(text, "station"); !station.empty() && text.size() > 2) {
    extend_recording(channel, {station, text[1], text[2]});
    // Each line ends with the number of its letters.
    channel.metadata = {
        .event = std::string(text[1].substr(0, 70)) + " " + std::string(text[2].substr(0, 70)),
        .station = std::string(text_after(station.substr(0, 18), "station"))};
  }
  channel.to_si = acceleration_scale(file, leading_unit(after(text, "sec and ")));
  read_lines(lines, real_lines);
  const std::size_t count = stated_count(lines, leading_number(after(text, "no. of points")));
  take_pairs(channel, read_samples(lines, 2 * count, 7));
  while (lines.skip_blank() && !is_title(lowered(lines.peek()))) {  // such as a line that closes the channel
    std::vector<double> values;
    if (append_row(lines.next(), {}, values))
      lines.fail("more numbers follow the samples that the header counts; keep one record to a file");
  }
  return channel;
}

}  // namespace usc
}  // namespace

const Format usc_format{"usc", false, usc::recognises, read_each<usc::read_channel>};

}  // namespace eccentra
