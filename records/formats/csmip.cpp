// CSMIP volumes 1 and 2. Each channel has text, 100 integers, 50 or 100 reals, a line with the count, step
// and unit, the data, and a line that starts with "/&". Digitised film has no such count line.

#include <cmath>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/caltech.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace csmip {

using namespace caltech;

bool recognises(std::string_view head) {
  return ((head.starts_with("uncorrected accelerogram") || head.starts_with("corrected accelerogram")) &&
          contains(head, "\nchan")) ||
         head.starts_with("response and fourier amplitude spectra");
}

/// The earthquake's name is on the line after "PROCESSED", and the station's on that after its number.
RecordMetadata metadata_in(const Text& text) {
  const auto line_after = [&](std::string_view marker) {
    const auto line = std::find(text.begin(), text.end(), line_with(text, marker));
    return text.end() - line < 2 || line->empty() ? std::string_view() : trimmed(line[1].substr(0, 40));
  };
  std::optional<double> origin = american_time(after(text, "(origin"));
  if (origin == seconds_at_day(1980, 1, 1)) origin.reset();  // a clock that was never set
  std::string_view name = line_after("processed:");
  if (lowered(name).starts_with("record of")) name = "";  // and the time of this record alone
  name = name.substr(0, lowered(name).find("earthquake"));
  const std::string_view station = line_with(text, "station no");
  return {.event = event_name(name, origin),
          .station = std::string(line_after("station no")),
          .magnitude = magnitude_in(line_with(text, "hypocenter")),
          .distance = distance_between(after(text, "hypocenter"),
                                       station.substr(std::min<std::size_t>(18, station.size())))};
}

void identify(Channel& channel, const Text& text) {
  channel.metadata = metadata_in(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view line = text[i];
    const std::string lower = lowered(trimmed(line));
    if (lower.starts_with("chan") && leading_number(lower.substr(4)) && channel.direction.empty())
      channel.direction = first_word(text_after(line, ":"));
    if (lower.starts_with("station ") && channel.recording.empty()) {
      const std::string_view number = line.substr(0, 18);
      extend_recording(channel, {number});
      // Where the station has no number, the next line names it.
      if (text_after(number, ".").find_first_not_of("0 ") == std::string_view::npos && i + 1 < text.size())
        extend_recording(channel, {text[i + 1]});
    }
  }
  if (is_one_of(channel.direction, {"500", "600"})) channel.orientation = Orientation::vertical;  // up, down
  if (channel.recording.empty()) return;
  const std::string_view time = after(text, " time:");
  extend_recording(channel,
                   {time.empty() ? line_with(text, "earthquake") : time, channel.uncorrected ? "V1" : "V2"});
}

/// The step on the count line, which has three decimals; the header's real 61 may have more.
std::optional<double> step_of(std::string_view count_line, const std::vector<double>& reals) {
  const auto number = leading_number(text_after(count_line, " at "));
  if (!number || *number <= 0) return std::nullopt;
  if (contains(lowered(count_line), "pts/sec")) return 1 / *number;
  return reals.size() == 100 && std::abs(reals[60] - *number) < 5.1e-4 ? reals[60] : *number;
}

void read_even(Channel& channel, const FileContent& file, Lines& lines, const std::vector<double>& reals) {
  const std::string_view line = lines.next();
  refuse_other_quantity(file, line);
  const std::vector<Unit> units = units_named_in(line);
  if (units.size() == 1) channel.to_si = acceleration_scale(file, units.front());
  channel.dt = step_of(line, reals);
  channel.values = read_samples(lines, stated_count(lines, leading_number(line)),
                                fortran_width(line).value_or(channel.uncorrected ? 9 : 10));
}

/// The reals above the count line or, where that is missing, the 50 of digitised film.
std::vector<double> read_reals(Lines& lines) {
  std::size_t length = 0;
  for (Lines ahead = lines; length < 20 && !contains(lowered(ahead.next()), "points");) ++length;
  std::vector<double> reals;
  for (const std::string_view line : read_lines(lines, length < 20 ? length : 7))
    append_fields(line, 10, reals);
  return reals;
}

Channel read_channel(const FileContent& file, Lines& lines) {
  const std::string title = lowered(trimmed(lines.peek()));
  if (title.starts_with("response")) refuse_quantity(file, "a spectrum");
  Channel channel;
  channel.uncorrected = title.starts_with("uncorrected");
  const Text text = read_text(lines);
  identify(channel, text);
  const std::vector<double> reals = read_reals(lines);
  const auto count =
      leading_number(channel.uncorrected ? after(text, "no. of points") : line_with(text, "points of"));
  lines.skip_blank();
  if (contains(lowered(lines.peek()), "points")) {
    read_even(channel, file, lines, reals);
  } else if (channel.uncorrected) {
    channel.to_si = acceleration_scale(file, leading_unit(after(text, "sec and ")));
    take_pairs(channel, read_samples(lines, 2 * stated_count(lines, count), 7));
  } else {
    lines.header_line();
    lines.fail(
        "this line should give the count and step of the data; the file is damaged, so download it again");
  }
  expect_count(lines, count, channel.values.size());
  if (!channel.uncorrected)
    channel.stated_peak = product_of(leading_number(after(text, "peak acceleration")), channel.to_si);
  skip_past(lines, "/&");  // in volume 2, past velocity and displacement
  return channel;
}

}  // namespace csmip
}  // namespace

const Format csmip_format{"csmip", false, csmip::recognises, read_each<csmip::read_channel>};

}  // namespace eccentra
