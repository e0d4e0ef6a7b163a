#include "records/header/earthquake.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <numbers>
#include <vector>

#include "records/formats/calendar.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace earthquake {

std::string without_commas_around(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" ,\t");
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(" ,\t") + 1 - first));
}

std::string minute_text(double time) {
  const auto seconds = static_cast<std::time_t>(std::floor(time));
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}", parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday,
                     parts.tm_hour, parts.tm_min);
}

/// Latitude and longitude [rad]. A place at exactly 0, 0 is one that was never filled in.
std::optional<std::array<double, 2>> place_in(std::string_view text) {
  std::array<double, 2> place{};
  for (double& angle : place) {
    const std::size_t start = text.find_first_of("0123456789");
    if (start == std::string_view::npos) return std::nullopt;
    const bool minus = start > 0 && text[start - 1] == '-' && (start == 1 || !is_letter(text[start - 2]));
    text.remove_prefix(start);
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
    text = trimmed(text.substr(digits.size()));
    const std::optional<double> degrees = to_number(digits);
    if (!degrees || *degrees > (&angle == place.data() ? 90 : 360)) return std::nullopt;
    const bool reversed = minus || text.starts_with('S') || text.starts_with('W');
    angle = (reversed ? -*degrees : *degrees) * std::numbers::pi / 180;
  }
  return place[0] == 0 && place[1] == 0 ? std::nullopt : std::optional(place);
}

/// Midnight of a word such as "1/17/94". Accelerographs date from 1932.
std::optional<double> american_date(std::string_view word) {
  const std::vector<std::string_view> parts = split_words(word, "/");
  if (parts.size() != 3 || word.find_first_not_of("0123456789/") != std::string_view::npos ||
      (parts[2].size() != 2 && parts[2].size() != 4))
    return std::nullopt;
  const double month = to_number(parts[0]).value_or(0);
  const double day = to_number(parts[1]).value_or(0);
  double year = to_number(parts[2]).value_or(0);
  if (month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  if (parts[2].size() == 2) year += year < 32 ? 2000 : 1900;
  return seconds_at_day(static_cast<int>(year), static_cast<int>(month), static_cast<int>(day));
}

/// The seconds from midnight to the minute of "2046", "20:46" or "20:46:52.1".
std::optional<double> clock_minute(std::string_view word) {
  std::vector<std::string_view> parts = split_words(word, ":");
  if (parts.size() == 1 && word.size() == 4) parts = {word.substr(0, 2), word.substr(2)};
  if (parts.size() < 2 || word.find_first_not_of("0123456789:.") != std::string_view::npos)
    return std::nullopt;
  const double hour = to_number(parts[0]).value_or(99);
  const double minute = to_number(parts[1]).value_or(99);
  return hour < 24 && minute < 60 ? std::optional(3600 * hour + 60 * minute) : std::nullopt;
}

}  // namespace earthquake
}  // namespace

std::string event_name(std::string_view name, std::optional<double> origin, std::string_view zone) {
  std::string text = earthquake::without_commas_around(name);
  if (!origin || !(std::abs(*origin) < 1e11)) return text;
  text.append(text.empty() ? "" : " ").append(earthquake::minute_text(*origin));
  return zone.empty() ? text : text.append(" ").append(zone);
}

std::optional<double> magnitude_in(std::string_view text) {
  const std::string lower = lowered(text);
  for (const std::string_view scale : {"mw", "moment mag", "m", "ms", "ml", "mb", "md"})
    for (std::size_t at = lower.find(scale); at != std::string::npos; at = lower.find(scale, at + 1)) {
      if (at > 0 && (is_letter(lower[at - 1]) || is_digit(lower[at - 1]))) continue;
      const auto value = leading_number(std::string_view(lower).substr(at + scale.size()));
      if (value && *value > 0 && *value < 10) return value;
    }
  return std::nullopt;
}

std::optional<double> distance_between(std::string_view one, std::string_view other) {
  constexpr double earth_radius = 6371;  // [km]
  const auto from = earthquake::place_in(one);
  const auto to = earthquake::place_in(other);
  if (!from || !to) return std::nullopt;
  const double north = std::sin(((*to)[0] - (*from)[0]) / 2);
  const double east = std::sin(((*to)[1] - (*from)[1]) / 2);
  const double chord = std::sqrt(north * north + std::cos((*from)[0]) * std::cos((*to)[0]) * east * east);
  return std::round(20 * earth_radius * std::asin(std::min(chord, 1.0))) / 10;
}

std::optional<double> american_time(std::string_view text) {
  const std::vector<std::string_view> words = split_words(text, " ,");
  const auto date = std::find_if(words.begin(), words.end(), earthquake::american_date);
  if (words.end() - date < 2) return std::nullopt;
  const auto clock = earthquake::clock_minute(date[1]);
  return clock ? std::optional(earthquake::american_date(*date).value_or(0) + *clock) : std::nullopt;
}

RecordMetadata peer_title_metadata(std::string_view title) {
  using namespace earthquake;
  const std::vector<std::string_view> words = split_words(title, " ,\t");
  const auto date = std::find_if(words.begin(), words.end(), american_date);
  if (date == words.end()) return {};
  const auto offset = [&](std::string_view word) {
    return static_cast<std::size_t>(word.data() - title.data());
  };
  std::size_t end = offset(*date) + date->size();
  std::optional<double> clock;
  // A station's name may start with four digits, but a time is followed by a comma.
  if (words.end() - date > 2 && title[offset(date[1]) + date[1].size()] == ',') clock = clock_minute(date[1]);
  if (clock) end = offset(date[1]) + date[1].size();
  std::string name = without_commas_around(title.substr(0, offset(*date)));
  if (name.ends_with(" EQ")) name.resize(name.size() - 3);
  std::string event = event_name(name, american_date(*date).value_or(0) + clock.value_or(0));
  if (!clock) event.resize(event.size() - std::string_view(" 00:00").size());
  return {.event = event, .station = without_commas_around(title.substr(end))};
}

}  // namespace eccentra
