#include "records/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "records/limits.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace option {

using Text = std::string_view;

double number(Text text) {
  const auto value = to_number(text);
  if (!value) throw InputError("it must be a number");
  return *value;
}

double positive(Text text) {
  if (number(text) <= 0) throw InputError("it must be greater than 0");
  return number(text);
}

double nonzero(Text text) {
  if (number(text) == 0) throw InputError("it must not be 0");
  return number(text);
}

double time(Text text) {
  if (number(text) < 0) throw InputError("it is in seconds from the first sample, so 0 or more");
  return number(text);
}

double step(Text text) {
  const double dt = number(text);
  if (dt >= shortest_step && dt <= longest_step) return dt;
  throw InputError(
      fmt::format("it is a step in seconds, from {:g} to {:g}{}", shortest_step, longest_step,
                  dt > 1 ? fmt::format(". For {:g} samples a second, write {:g}", dt, 1 / dt) : ""));
}

double damping(Text text) {
  if (number(text) < 0 || number(text) >= 1)
    throw InputError("it is a fraction of critical damping, at least 0 and less than 1. For 5%, write 0.05");
  return number(text);
}

int order(Text text) {
  const double poles = number(text);
  if (poles < 1 || poles > 12 || poles != std::floor(poles))
    throw InputError("it must be a whole number from 1 to 12");
  return static_cast<int>(poles);
}

double unit(Text text) {
  const auto found = parse_unit(text);
  if (found && found->dimension == Dimension::acceleration) return found->to_si;
  if (found && found->dimension == Dimension::counts) throw InputError("for counts, set sensitivity instead");
  throw InputError(
      "it must be a unit of acceleration: g, mg, gal, m/s2, cm/s2, mm/s2, nm/s2, in/s2 or ft/s2");
}

/// A number in m/s^2, or a number and its unit: "0.3 g".
double acceleration(Text text) {
  const std::size_t end = text.find_first_not_of("0123456789.eE+- ");
  return positive(text.substr(0, end)) * (end == Text::npos ? 1 : unit(text.substr(end)));
}

std::size_t choice(Text text, const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), lowered(text));
  if (found == choices.end()) throw InputError(suggest(text, choices));
  return static_cast<std::size_t>(found - choices.begin());
}

bool truth(Text text) { return choice(text, {"false", "true", "no", "yes", "0", "1"}) % 2 == 1; }

std::vector<std::string> list(Text text) {
  const std::vector<Text> words = split_words(text, " ,;");
  if (words.empty()) throw InputError("it must name a channel by number or direction");
  return {words.begin(), words.end()};
}

using O = ReadOptions;

constexpr auto keys = std::to_array<OptionKey>({
    {"units", "UNIT", "Units of files that state none: g, m/s2, cm/s2, gal, in/s2, ...",
     [](O& o, Text v) { o.units = unit(v); }},
    {"dt", "SECONDS", "Time step of files that state none", [](O& o, Text v) { o.dt = step(v); }},
    {"sensitivity", "N", "Counts per m/s2, for counts that come without a calibration",
     [](O& o, Text v) { o.sensitivity = nonzero(v); }},
    {"resample", "SECONDS", "Interpolate unevenly sampled records to this step",
     [](O& o, Text v) { o.resample = step(v); }},
    {"layout", "HOW", "Several values a line are one record (rows) or a record each (columns)",
     [](O& o, Text v) {
       o.layout = static_cast<Layout>(choice(v, {"rows", "columns"}));
     }},
    {"decimal", "MARK", "Decimal mark of plain text: point or comma",
     [](O& o, Text v) {
       o.decimal = choice(v, {"point", "comma", ".", ","}) % 2 == 0 ? '.' : ',';
     }},
    {"channels", "LIST", "Channels to take from each file, by number from 1 or by direction",
     [](O& o, Text v) { o.channels = list(v); }},
    {"vertical", "BOOL", "Keep vertical channels: true or false",
     [](O& o, Text v) { o.vertical = truth(v); }},
    {"insist", "BOOL", "Read what seems to be no accelerogram, such as a dead channel: true or false",
     [](O& o, Text v) { o.insist = truth(v); }},
    {"warnings", "HOW", "A warning names a few of its files (brief) or each of them (all)",
     [](O& o, Text v) {
       o.all_warnings = choice(v, {"brief", "all"}) == 1;
     }},
    {"trim_start", "S", "Drop the samples before this time",
     [](O& o, Text v) { o.processing.trim_start = time(v); }},
    {"trim_end", "S", "Drop the samples after this time",
     [](O& o, Text v) { o.processing.trim_end = positive(v); }},
    {"detrend", "WHAT", "Remove the mean or the best straight line: none, mean or linear",
     [](O& o, Text v) {
       o.processing.detrend = static_cast<Detrend>(choice(v, {"none", "mean", "linear"}));
     }},
    {"highpass", "HZ", "Low corner of a zero-phase Butterworth filter",
     [](O& o, Text v) { o.processing.highpass = positive(v); }},
    {"lowpass", "HZ", "High corner of that filter", [](O& o, Text v) { o.processing.lowpass = positive(v); }},
    {"filter_order", "N", "Poles at each corner, in each of the two passes (default 4)",
     [](O& o, Text v) { o.processing.filter_order = order(v); }},
    {"scale", "FACTOR", "Multiply by this factor", [](O& o, Text v) { o.processing.scale = nonzero(v); }},
    {"scale_to_pga", "A", "Scale to this peak acceleration, in m/s2 or with a unit: 0.3g",
     [](O& o, Text v) { o.processing.scale_to_pga = acceleration(v); }},
    {"scale_to_sa", "A", "Scale to this pseudo-acceleration at the scale period",
     [](O& o, Text v) { o.processing.scale_to_sa = acceleration(v); }},
    {"scale_period", "S", "Period of that pseudo-acceleration",
     [](O& o, Text v) { o.processing.scale_period = positive(v); }},
    {"scale_damping", "RATIO", "Its damping (default 0.05)",
     [](O& o, Text v) { o.processing.scale_damping = damping(v); }},
    {"scale_pair", "HOW",
     "One factor brings a pair's geomean, or its larger, to that value; or each has its own",
     [](O& o, Text v) {
       o.processing.scale_pair = static_cast<PairScaling>(choice(v, {"each", "geomean", "larger"}));
     }},
    {"peer_scale", "BOOL", "Apply the scale factors in PEER's _SearchResults.csv: true or false",
     [](O& o, Text v) { o.peer_scale = truth(v); }},
});

}  // namespace option
}  // namespace

std::span<const OptionKey> option_keys() { return option::keys; }

std::vector<std::string> option_names() { return names_of(option_keys()); }

void set_option(ReadOptions& options, std::string_view key, std::string_view value) {
  for (const OptionKey& known : option_keys()) {
    if (known.name != key) continue;
    try {
      known.set(options, trimmed(value));
      options.spellings[std::string(key)] = trimmed(value);
      return;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} is {}; {}", key, excerpt(value), error.what()));
    }
  }
  throw InputError(fmt::format("unknown option {}; {}", excerpt(key), suggest(key, option_names())));
}

bool is_scaling_option(std::string_view key) { return contains(key, "scale"); }

void validate(const ReadOptions& options) {
  validate(options.processing);
  if (options.peer_scale && options.processing.has_target())
    throw InputError("scale_to_pga and scale_to_sa would undo peer_scale; keep one");
}

std::string how_to_set(std::string_view key, std::string_view value) {
  for (const OptionKey& known : option_keys())
    if (known.name == key && value.empty()) value = known.placeholder;
  const bool word = lowered(value) == value && !to_number(value) && value != "true";
  return fmt::format("set {0} = {1}{2}{1} under [records], or pass {3}", key, word ? "\"" : "", value,
                     mention::setting(key, value));
}

}  // namespace eccentra
