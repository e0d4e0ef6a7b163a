// GeoNet V1A and V2A. Each channel has 16 lines of text, 40 integers, 60 reals, then acceleration in mm/s^2
// and, in V2A, velocity and displacement.

#include <fmt/format.h>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace geonet {

constexpr std::size_t field_width = 8;

bool recognises(std::string_view head) {
  Lines lines("", head);
  const std::string_view title = lines.next();
  return (title.starts_with("uncorrected accelerogram") || title.starts_with("corrected accelerogram")) &&
         (contains(title, "gns science") || lines.next().starts_with("site "));
}

/// The size of a value [m/s^2]; V1A states it as "Raw readings in units of 1.00 mm/s/s".
std::optional<double> value_size(const FileContent& file, std::string_view line) {
  const auto words = split_words(text_after(line, "in units of"));
  if (words.size() < 2) return 1e-3;
  return product_of(to_number(words[0]), acceleration_scale(file, parse_unit(words[1])));
}

/// Of "2016 November 13    11:02:56 UT".
std::optional<double> origin_time(std::string_view line) {
  constexpr std::string_view months = "jan feb mar apr may jun jul aug sep oct nov dec";
  const std::vector<std::string_view> words = split_words(line);
  const std::size_t month =
      words.size() < 4 ? std::string_view::npos : months.find(lowered(words[1].substr(0, 3)));
  if (month == std::string_view::npos) return std::nullopt;
  return parse_header_time(fmt::format("{}/{}/{} {}", words[0], month / 4 + 1, words[2], words[3]));
}

Channel read_channel(const FileContent& file, Lines& lines) {
  const std::vector<std::string_view> text = read_lines(lines, 16);
  Channel channel;
  channel.uncorrected = says_uncorrected(text[0]);
  extend_recording(channel,
                   {first_word(text_after(text[0], "accelerogram")), channel.uncorrected ? "V1A" : "V2A"});
  channel.metadata = {.event = event_name("", origin_time(text[7])),
                      .station = std::string(first_word(text_after(text[1], "site"))),
                      .magnitude = magnitude_in(text_after(text[8], "depth")),
                      .distance = leading_number(text_after(text[8], "dist"))};
  channel.direction = first_word(text_after(text[12], "component"));
  channel.to_si = value_size(file, text[10]);
  channel.stated_peak = product_of(leading_number(text_after(text[13], "peak")), 1e-3);

  // Only two lines of the numeric header matter, and fields on the others may overflow.
  read_lines(lines, 3);
  const std::vector<double> integers_from_31 = read_header_numbers(lines, 10, field_width);
  const std::size_t samples = stated_count(lines, integers_from_31[3]);
  const std::size_t integrated =
      stated_count(lines, integers_from_31[4]) + stated_count(lines, integers_from_31[5]);
  read_lines(lines, 2);
  channel.dt = read_header_numbers(lines, 10, field_width)[5];  // real 26
  read_lines(lines, 3);
  channel.values = read_samples(lines, samples + integrated, field_width);
  channel.values.resize(samples);
  expect_count(lines, leading_number(text_after(text[9], "number of points")), samples);
  return channel;
}

}  // namespace geonet
}  // namespace

const Format geonet_format{"geonet", false, geonet::recognises, read_each<geonet::read_channel>};

}  // namespace eccentra
