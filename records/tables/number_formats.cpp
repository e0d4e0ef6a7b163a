#include "records/tables/number_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {

NumberFormat built_in_format(int id) {
  if (id == 9 || id == 10) return NumberFormat::percent;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || (id >= 32 && id <= 35)) return NumberFormat::time;
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? NumberFormat::date
                                                                                    : NumberFormat::plain;
}

NumberFormat coded_format(std::string_view code) {
  std::string symbols;  // without quoted or escaped text, colours and conditions
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    if (code[at] == '"' || (code[at] == '[' && !contains("hms", lowered(code.substr(at + 1, 1)))) ||
        lowered(code.substr(at, 3)) == "[ma") {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (contains("\\_*", code.substr(at, 1))) {
      ++at;
    } else {
      symbols += lowered(code.substr(at, 1));
    }
  }
  const auto has = [&](const char* letters) { return symbols.find_first_of(letters) != std::string::npos; };
  if (contains(symbols, "general") || contains(symbols, "standard")) return NumberFormat::plain;
  if (has("%")) return NumberFormat::percent;
  if (has("yd") || (has("m") && !has("hs0#"))) return NumberFormat::date;
  return has("h:[") || contains(symbols, "s.0") || symbols == "ss" ? NumberFormat::time : NumberFormat::plain;
}

std::string formatted(std::string_view stored, NumberFormat format, bool from_1904) {
  using namespace std::chrono;
  constexpr double last_day = 2'958'465;
  const auto value = format == NumberFormat::plain ? std::nullopt : to_number(stored);
  if (!value) return std::string(stored);
  if (format == NumberFormat::percent) return fmt::format("{:.15g}%", 100 * *value);
  if (format == NumberFormat::time) return fmt::format("{:.15g}", std::round(*value * 864e8) / 1e6);
  if (*value < 0 || *value > last_day) return std::string(stored);
  const milliseconds since(std::llround(*value * 864e5));
  const days whole = floor<days>(since);
  // The system of 1900 has a 29 February in that year.
  const year_month_day date(sys_days(from_1904     ? 1904y / 1 / 1
                                     : *value < 61 ? 1899y / 12 / 31
                                                   : 1899y / 12 / 30) +
                            whole);
  const hh_mm_ss clock(since - whole);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day())) +
         (since == whole ? ""
                         : fmt::format(" {:02}:{:02}:{:02}", clock.hours().count(), clock.minutes().count(),
                                       clock.seconds().count()));
}

}  // namespace eccentra
