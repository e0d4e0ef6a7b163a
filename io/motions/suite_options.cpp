#include "io/motions/suite_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "io/motions/spectrum_file.hpp"
#include "records/options.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/units.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace suite_options {

/// The code that a name means, however it is spelled; empty if none.
std::string code_named(const std::string& name) {
  std::string word;
  for (const char letter : lowered(name))
    if (letter != '-' && letter != '_' && letter != ' ') word += letter;
  if (is_one_of(word, {"asce", "asce7", "asce716", "asce722"})) return "asce7";
  if (is_one_of(word, {"ec8", "ec82004", "eurocode8", "eurocode82004"})) return "ec8";
  return is_one_of(word, {"ec82024", "eurocode82024"}) ? "ec8-2024" : "";
}

double unit_size(const char* key, std::string_view text) {
  const auto unit = parse_unit(text);
  if (!unit || unit->dimension != Dimension::acceleration)
    throw InputError(mention::option(key),
                     excerpt(text) + " is no unit of acceleration; use g, m/s2 or cm/s2");
  return unit->to_si;
}

double acceleration(const char* key, const std::optional<std::string>& given) {
  const std::string text = given.value_or("");
  const std::size_t end = text.find_first_not_of("0123456789.eE+- ");
  const std::optional<double> number = to_number(text.substr(0, end));
  if (!number)
    throw InputError(mention::option(key),
                     excerpt(text) + " is no acceleration; give it in g, as 0.3, or with its unit");
  return *number * (end == std::string::npos ? gravity : unit_size(key, text.substr(end)));
}

/// Refuses what the target lacks, and what belongs to another.
void check_keys(const SuiteOptions& options, const std::string& code) {
  struct Key {
    const char* name;
    bool given;
    bool belongs;
    bool needed;
  };
  const bool asce = code == "asce7";
  const bool old = code == "ec8";
  const bool recent = code == "ec8-2024";
  for (const Key& key :
       {Key{"sds", options.sds.has_value(), asce, true}, Key{"sd1", options.sd1.has_value(), asce, true},
        Key{"tl", options.tl.has_value(), asce, false}, Key{"level", options.level.has_value(), asce, false},
        Key{"ag", options.ag.has_value(), old, true}, Key{"type", options.type.has_value(), old, false},
        Key{"ground", options.ground.has_value(), old || recent, true},
        Key{"s_alpha", options.s_alpha.has_value(), recent, true},
        Key{"s_beta", options.s_beta.has_value(), recent, true},
        Key{"target_units", options.target_units.has_value(), code.empty() && !options.table, false},
        Key{"target_column", options.target_column.has_value(), code.empty() && !options.table, false}}) {
    const std::string target = code.empty() ? "a table" : "the target " + code;
    if (key.given && !key.belongs)
      throw InputError(
          fmt::format("{} does not go with {}; leave it out", mention::option(key.name), target));
    if (!key.given && key.belongs && key.needed)
      throw InputError(fmt::format("{} needs {}", target, mention::option(key.name)));
  }
  if (code.empty() && !options.rule)
    throw InputError("a table needs " + mention::option("rule") +
                     ", the code whose rule applies: asce7, ec8 or ec8-2024");
}

TargetSpectrum target_of(const SuiteOptions& options, const std::string& code, const Warn& warn) {
  if (code == "ec8")
    return eurocode_2004_spectrum(acceleration("ag", options.ag), options.ground.value_or(""),
                                  options.type.value_or(1));
  if (code == "ec8-2024")
    return eurocode_2024_spectrum(acceleration("s_alpha", options.s_alpha),
                                  acceleration("s_beta", options.s_beta), options.ground.value_or(""));
  if (code == "asce7") {
    const std::string level = lowered(options.level.value_or("mce"));
    if (!is_one_of(level, {"mce", "design"}))
      throw InputError(mention::option("level"), excerpt(level) + " is neither mce nor design");
    constexpr double usual_long_period = 8;
    return asce_spectrum(acceleration("sds", options.sds), acceleration("sd1", options.sd1),
                         options.tl.value_or(usual_long_period), level == "mce");
  }
  if (options.table) return tabulated_spectrum("the table", options.table->first, options.table->second);
  SpectrumReading reading{.column = options.target_column,
                          .units_option = mention::option("target_units"),
                          .column_option = mention::option("target_column")};
  if (options.target_units) reading.units = unit_size("target_units", *options.target_units);
  auto [periods, accelerations] = read_spectrum_file(options.target, reading, warn);
  return tabulated_spectrum(printable(options.target), std::move(periods), std::move(accelerations));
}

std::size_t whole(int value) { return static_cast<std::size_t>(std::max(value, 0)); }

}  // namespace suite_options
}  // namespace

SuiteRequest suite_request(const SuiteOptions& options, const Warn& warn) {
  using namespace suite_options;
  const std::string code = code_named(options.target);
  std::error_code ignored;
  if (code.empty() && !options.table && !std::filesystem::exists(options.target, ignored))
    throw InputError(mention::option("target"),
                     excerpt(options.target, 200) + " is neither a file nor one of asce7, ec8 and ec8-2024");
  check_keys(options, code);
  const std::string rule_name = options.rule.value_or(code);
  const ScalingRule& rule =
      find_scaling_rule(code_named(rule_name).empty() ? rule_name : code_named(rule_name));
  if (options.first_periods.empty() != options.periods.has_value())
    throw InputError(
        fmt::format("give either {}, the building's first period, from which the code gives the range, or "
                    "the range itself as {}",
                    mention::option("period"), mention::option("periods")));
  SuiteRequest request{
      .target = target_of(options, code, warn),
      .rule = rule,
      .periods = options.periods.value_or(Interval{}),
      .count = options.count ? whole(*options.count) : rule.usual,
      .pairs = options.pairs || rule.needs_pairs,
      .measure = options.measure ? parse_pair_measure(lowered(*options.measure)) : rule.measure,
      .filters = options.filters};
  if (code == "asce7" && rule.name == code) {
    request.rule.title += ", but on the two-period spectrum";
    request.rule.note += fmt::format(
        " ASCE 7-22 asks that response histories be scaled to its multi-period spectrum, and not to this "
        "two-period one; give that as {} with {}.",
        mention::option("target", "FILE"), mention::setting("rule", "asce7"));
  }
  if (options.measure && !request.pairs)
    throw InputError(fmt::format("{} combines the two components of a pair; add {}",
                                 mention::option("measure"), mention::toggle("pairs")));
  if (!options.periods) {
    const auto [shortest, longest] = std::ranges::minmax_element(options.first_periods);
    request.periods = {round_to_digits(rule.periods.from * *shortest, 12),
                       round_to_digits(rule.periods.to * *longest, 12)};
  }
  request.factors.to = options.max_scale.value_or(std::max(rule.factors.to, options.min_scale.value_or(0)));
  request.factors.from = options.min_scale.value_or(std::min(rule.factors.from, request.factors.to));
  if (options.max_per_event) request.most_per_event = whole(*options.max_per_event);
  validate(request);
  return request;
}

}  // namespace eccentra
