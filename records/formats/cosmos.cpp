// COSMOS v1.20. Each channel has text, an integer header, a real header, comments and data; a line before
// each part gives its length and Fortran format.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace cosmos {

constexpr double unknown = -999;

bool recognises(std::string_view head) {
  const std::string_view first = Lines("", head).next();
  return contains(first, "(format v") && contains(first, "text lines");
}

struct Header {
  std::vector<std::string_view> text;
  NumberedFields integers;
  NumberedFields reals;
  std::vector<std::string_view> comments;
};

/// The length that introduces a part of the header.
std::size_t part_length(const Lines& lines, std::string_view introduction) {
  const double length = leading_number(introduction).value_or(-1);
  if (length < 0 || length > 10'000)
    lines.fail("the length of the header's next part is missing; the file is damaged, so download it again");
  return static_cast<std::size_t>(length);
}

NumberedFields read_numbers(Lines& lines) {
  lines.skip_blank();
  const std::string_view line = lines.header_line();
  return {read_header_numbers(lines, part_length(lines, line), fortran_width(line).value_or(0)), unknown};
}

Header read_header(Lines& lines) {
  Header header;
  const std::string_view first = lines.header_line();
  header.text =
      read_lines(lines, std::max<std::size_t>(part_length(lines, text_after(first, " with")), 1) - 1);
  header.text.insert(header.text.begin(), first);
  header.text.resize(13);
  header.integers = read_numbers(lines);
  header.reals = read_numbers(lines);
  lines.skip_blank();
  const std::string_view introduction = lines.header_line();
  header.comments = read_lines(lines, part_length(lines, introduction));
  return header;
}

/// The SEED channel code in a comment such as "|<SCNL>BMR.BNZ.AK.--".
std::string_view seed_code(const Header& header) {
  for (const std::string_view comment : header.comments)
    if (const auto parts = split_words(text_after(comment, "<scnl>"), ". "); parts.size() > 1)
      return parts[1];
  return {};
}

/// The second line is "Record of Tonopah, NV Earthquake of ...", and the fifth has "Code:NC-MLI".
RecordMetadata metadata_in(const Header& header) {
  const std::string_view title = text_after(header.text[1], "record of");
  const std::size_t name_end = lowered(title).find("earthquake");
  const std::optional<double> origin = parse_header_time(text_after(header.text[3], "origin:"));
  return {.event =
              origin ? event_name(title.substr(0, name_end == std::string::npos ? 0 : name_end), origin) : "",
          .station = std::string(first_word(text_after(header.text[4], "code:"))),
          .magnitude = magnitude_in(header.text[2]),
          .distance = distance_between(text_after(header.text[2], "hypocenter:"),
                                       text_after(header.text[5], "coords:"))};
}

void identify(Channel& channel, const Header& header) {
  const std::string_view label = text_after(header.text[8], ":");  // "Sta Chan  1: 90 Deg (Rcrdr Chan  1)"
  channel.direction = first_word(label.substr(0, label.find('(')));
  const double azimuth = header.integers[54].value_or(0);
  if (azimuth >= 400 && azimuth <= 402) {
    channel.orientation = Orientation::vertical;
    if (orientation_of(channel.direction) != Orientation::vertical)
      channel.direction = azimuth == 400 ? "Up" : azimuth == 401 ? "Down" : "Vertical";
  } else if (channel.direction.empty() && azimuth > 0 && azimuth <= 360) {
    channel.direction = fmt::format("{:g}", azimuth);
  } else if (!is_direction(channel.direction)) {
    channel.orientation = orientation_of(seed_code(header));
  }
  if (azimuth > 0 && azimuth <= 360 && !azimuth_of(channel.direction)) channel.azimuth = azimuth;
  extend_recording(channel, {header.text[4], header.text[3], text_after(header.text[8], "location:"),
                             fmt::format("V{:g}", header.integers[1].value_or(0))});
  channel.metadata = metadata_in(header);
  channel.start = ordinal_time(header.integers[40], header.integers[41], header.integers[44],
                               header.integers[45], header.reals[30]);
}

void set_units(Channel& channel, const FileContent& file, const Lines& lines, const Header& header,
               std::string_view data_line) {
  const std::string_view named = text_after(data_line, "units=");
  const std::optional<Unit> spelled = leading_unit(named.substr(0, named.find('(')));
  const double code = header.integers[3].value_or(0);
  if (code == 3) lines.fail("COSMOS pairs of time and value are not read; download the corrected (V2) file");
  const std::optional<Unit> coded = parse_unit(code == 2    ? "g"
                                               : code == 4  ? "gal"
                                               : code == 50 ? "counts"
                                                            : "");
  if (coded && spelled && coded != spelled)
    lines.fail("the units on this line contradict the header's code for them; correct the one that is wrong");
  const std::optional<Unit> unit = coded ? coded : spelled;
  channel.counts = unit && unit->dimension == Dimension::counts;
  channel.to_si = acceleration_scale(file, unit);
  channel.stated_peak = product_of(header.reals[64], channel.to_si);
  const double microvolts_a_count = header.reals[22].value_or(0);
  const double volts_a_g = header.reals[42].value_or(0) * header.reals[47].value_or(1);
  if (channel.counts && microvolts_a_count != 0 && volts_a_g != 0)
    channel.to_si = gravity * 1e-6 * microvolts_a_count / volts_a_g;
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  std::vector<Channel> channels;
  std::string other;
  while (lines.skip_blank()) {
    if (contains(lowered(lines.peek()), "spectr")) refuse_quantity(file, "a spectrum");
    const Header header = read_header(lines);
    const double volume = header.integers[1].value_or(1);
    if (volume == 3) refuse_quantity(file, "a spectrum");
    lines.skip_blank();
    const std::string_view data_line = lines.header_line();
    const double quantity = header.integers[2].value_or(contains(lowered(data_line), "acc") ? 1 : 0);
    Channel channel;
    if (quantity == 1) set_units(channel, file, lines, header, data_line);
    channel.values = read_samples(lines, stated_count(lines, leading_number(data_line)),
                                  fortran_width(data_line).value_or(0));
    skip_past(lines, "end-of-data");
    if (quantity != 1) {
      other = quantity == 2                    ? "velocity"
              : quantity == 3 || quantity == 4 ? "displacement"
                                               : "another quantity";
      continue;
    }
    identify(channel, header);
    channel.uncorrected = volume < 2;
    // Real 34 is the recorder's step, which only data that was never resampled keeps.
    if (const auto milliseconds = header.reals[62]) channel.dt = round_to_digits(*milliseconds / 1000, 15);
    if (!channel.dt && channel.uncorrected) channel.dt = header.reals[34];
    channels.push_back(std::move(channel));
  }
  if (channels.empty()) refuse_quantity(file, other);
  return channels;
}

}  // namespace cosmos
}  // namespace

const Format cosmos_format{"cosmos", false, cosmos::recognises, cosmos::read};

}  // namespace eccentra
