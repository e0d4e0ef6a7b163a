#include "records/formats/calendar.hpp"

#include <fmt/format.h>

#include <ctime>
#include <utility>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

/// The seconds in "hh:mm" or "hh:mm:ss.s".
std::optional<double> clock_seconds(std::string_view text) {
  const auto parts = split_words(text, ":");
  if (parts.empty() || parts.size() > 3) return std::nullopt;
  double seconds = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const auto part = i < parts.size() ? to_number(parts[i]) : 0.0;
    if (!part) return std::nullopt;
    seconds = 60 * seconds + *part;
  }
  return seconds;
}

}  // namespace

double seconds_at_day(int year, int month, int day) {
  std::tm date{};
  date.tm_year = year - 1900;
  date.tm_mon = month - 1;
  date.tm_mday = day;
  return static_cast<double>(timegm(&date));
}

std::optional<double> parse_iso_time(std::string_view text) {
  if (text.size() < 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  const auto year = to_number(text.substr(0, 4));
  const auto month = to_number(text.substr(5, 2));
  const auto day = to_number(text.substr(8, 2));
  if (!year || !month || !day || *year < 0 || *year > 9999) return std::nullopt;
  const double midnight =
      seconds_at_day(static_cast<int>(*year), static_cast<int>(*month), static_cast<int>(*day));
  if (text.size() <= 11) return midnight;
  text.remove_prefix(11);
  const std::size_t zone = text.find_first_of("Z+-");
  const auto clock = clock_seconds(text.substr(0, zone));
  const bool shifted = zone != std::string_view::npos && text[zone] != 'Z';
  const auto shift = shifted ? clock_seconds(text.substr(zone + 1)) : 0.0;
  if (!clock || !shift) return std::nullopt;
  return midnight + *clock + (shifted && text[zone] == '+' ? -*shift : *shift);
}

std::optional<double> parse_header_time(std::string_view text) {
  std::vector<std::string_view> parts = split_words(text, " _/:-T");
  if (parts.size() == 2 && parts[0].size() == 8 && parts[1].size() >= 6)
    parts = {parts[0].substr(0, 4), parts[0].substr(4, 2), parts[0].substr(6),
             parts[1].substr(0, 2), parts[1].substr(2, 2), parts[1].substr(4)};
  if (parts.size() < 6) return std::nullopt;
  if (parts[2].size() == 4) std::swap(parts[0], parts[2]);
  return parse_iso_time(
      fmt::format("{}-{:0>2}-{:0>2}T{}:{}:{}", parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]));
}

std::optional<double> ordinal_time(std::optional<double> year, std::optional<double> day,
                                   std::optional<double> hour, std::optional<double> minute,
                                   std::optional<double> second) {
  if (!year || !day || !hour || !minute || !second || *year < 0 || *year > 9999) return std::nullopt;
  return seconds_at_day(static_cast<int>(*year), 1, 1) + ((((*day - 1) * 24) + *hour) * 60 + *minute) * 60 +
         *second;
}

}  // namespace eccentra
