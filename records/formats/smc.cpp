// USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then samples in cm/s^2.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace smc {

bool recognises(std::string_view head) {
  if (head.size() < 3 || !is_digit(head[0]) || !is_blank(head[1])) return false;
  const std::string_view title = trimmed(Lines("", head.substr(1)).next());
  return !title.empty() && is_letter(title[0]) &&
         (contains(head, "-32768") || title.ends_with("corrected accelerogram"));
}

void identify(Channel& channel, const std::vector<std::string_view>& text, const NumberedFields& integers) {
  channel.direction = first_word(text_after(text[5], "component="));
  // Integer 13 is the sensor's angle from straight up, and 14 its azimuth.
  if (!is_direction(channel.direction) && integers[13])
    channel.orientation = integers[13] == 90 ? Orientation::horizontal : Orientation::vertical;
  if (integers[13] == 90 && integers[14] && !azimuth_of(channel.direction)) channel.azimuth = integers[14];
  const std::string_view station = text_after(text[5].substr(0, lowered(text[5]).find("component=")), "=");
  // The fourth line is the earthquake's year, month, day, time and name.
  const std::vector<std::string_view> words = split_words(text[3]);
  const auto origin =
      words.size() < 4
          ? std::nullopt
          : american_time(fmt::format("{}/{}/{} {:0>4}", words[1], words[2], words[0], words[3]));
  channel.metadata = {
      .event = origin ? event_name(text[3].substr(static_cast<std::size_t>(words[3].end() - text[3].begin())),
                                   origin)
                      : "",
      .station = std::string(station),
      .magnitude = magnitude_in(text[4]),
      .distance = leading_number(text_after(text[6], "epicentral dist"))};
  if (station.empty()) return;
  extend_recording(channel, {station, text[3], channel.uncorrected ? "uncorrected" : ""});
  channel.start = ordinal_time(integers[2], integers[3], integers[4], integers[5],
                               integers[6].value_or(0) + integers[7].value_or(0) / 1000);
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  lines.skip_blank();
  const std::vector<std::string_view> text = read_lines(lines, 11);
  const char kind = trimmed(text[0])[0];
  refuse_other_quantity(file, text[0]);
  if (kind > '2') refuse_quantity(file, "the SMC product " + excerpt(text[0]));
  const NumberedFields integers(read_header_numbers(lines, 48, 10), -32768);
  const NumberedFields reals(read_header_numbers(lines, 50, 15), 1.7e38);
  read_lines(lines, static_cast<std::size_t>(std::clamp(integers[16].value_or(0), 0.0, 1e6)));
  while (lines.peek().starts_with('|')) lines.next();

  Channel channel;
  channel.uncorrected = kind == '1';
  identify(channel, text, integers);
  channel.to_si = kind == '0' ? file.options.units.value_or(0.01) : 0.01;
  if (kind == '0')
    channel.notes.push_back("its first line, " + excerpt(text[0]) +
                            ", does not say what it holds, so it is taken as acceleration in " +
                            (file.options.units ? "the units given" : "cm/s2"));
  if (reals[30] && reals[32])
    channel.stated_peak =
        *channel.to_si * std::max(std::abs(reals[30].value_or(0)), std::abs(reals[32].value_or(0)));
  const auto rate = reals[2];
  std::vector<double> values =
      read_last_samples(lines, stated_count(lines, integers[17], rate ? 1 : 2), integers[47] == 8 ? 14 : 10);
  if (rate) {
    channel.dt = 1 / *rate;
    channel.values = std::move(values);
  } else {
    if (values.size() % 2 != 0)
      lines.fail(
          "the header gives no sampling rate, yet the values are not pairs of time and acceleration; "
          "the file is damaged, so download it again");
    take_pairs(channel, values);
  }
  return only(std::move(channel));
}

}  // namespace smc
}  // namespace

const Format smc_format{"smc", false, smc::recognises, smc::read};

}  // namespace eccentra
