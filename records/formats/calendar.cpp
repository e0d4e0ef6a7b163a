#include "records/formats/calendar.hpp"

#include <ctime>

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

}  // namespace eccentra
