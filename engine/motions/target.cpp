#include "engine/motions/target.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "records/record.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace targets {

/// Level at `start` up to the first corner, straight up to the plateau at the second, level to the third,
/// then falling as 1/T, and from the fourth as 1/T^2.
TargetSpectrum code_shape(std::string title, double start, double plateau,
                          const std::array<double, 4>& corners) {
  if (!std::is_sorted(corners.begin(), corners.end()))
    throw InputError(fmt::format(
        "these values give no spectrum: its plateau would run from {:.3g} to {:.3g} s, and its last "
        "branch start at {:.3g} s; check them and their units",
        corners[1], corners[2], corners[3]));
  const auto acceleration = [=](double period) {
    const auto [rise, level, fall, tail] = corners;
    if (period < level) return std::lerp(start, plateau, std::max(0.0, period - rise) / (level - rise));
    return plateau * std::min(1.0, fall / period) * std::min(1.0, tail / period);
  };
  return {
      .title = std::move(title), .acceleration = acceleration, .corners = {corners.begin(), corners.end()}};
}

double in_g(const char* name, double acceleration) {
  const double value = acceleration / gravity;
  if (!(value > 0 && value <= 5))
    throw InputError(fmt::format("{} is {:g} g; it must be above 0, and at most 5 g", name, value));
  return value;
}

std::size_t ground_number(std::string_view ground, std::string_view choices) {
  const std::size_t number = ground.size() == 1 ? lowered(choices).find(lowered(ground)) : std::string::npos;
  if (number == std::string::npos)
    throw InputError(fmt::format("the ground is {}; choose from {} to {}, or give the spectrum as a table",
                                 excerpt(ground), choices.front(), choices.back()));
  return number;
}

}  // namespace targets
}  // namespace

TargetSpectrum eurocode_2004_spectrum(double ground_acceleration, std::string_view ground, int type) {
  // S, T_B and T_C of grounds A to E, for type 1 and then type 2 (Tables 3.2 and 3.3).
  constexpr auto rows = std::to_array<std::array<double, 3>>({{1, 0.15, 0.4},
                                                              {1.2, 0.15, 0.5},
                                                              {1.15, 0.2, 0.6},
                                                              {1.35, 0.2, 0.8},
                                                              {1.4, 0.15, 0.5},
                                                              {1, 0.05, 0.25},
                                                              {1.35, 0.05, 0.25},
                                                              {1.5, 0.1, 0.25},
                                                              {1.8, 0.1, 0.3},
                                                              {1.6, 0.05, 0.25}});
  if (type != 1 && type != 2)
    throw InputError(fmt::format("the spectrum's type is {}; it must be 1 or 2", type));
  const std::size_t number = targets::ground_number(ground, "ABCDE");
  const auto [soil, level, fall] = rows[number + (type == 1 ? 0 : 5)];
  return targets::code_shape(fmt::format("EN 1998-1:2004, type {}, ground {}, a_g = {:.4g} g", type,
                                         "ABCDE"[number], targets::in_g("ag", ground_acceleration)),
                             soil * ground_acceleration, 2.5 * soil * ground_acceleration,
                             {0, level, fall, type == 1 ? 2 : 1.2});
}

TargetSpectrum eurocode_2024_spectrum(double plateau, double at_one_second, std::string_view ground) {
  // Each site factor is a (1 - b S), with S in g: a and b of F_alpha, then of F_beta, for grounds A to D.
  constexpr auto rows = std::to_array<std::array<double, 4>>(
      {{1, 0, 1, 0}, {1.3, 0.1, 1.6, 0.2}, {1.6, 0.2, 2.3, 0.3}, {1.8, 0.3, 3.2, 1}});
  const std::size_t number = targets::ground_number(ground, "ABCD");
  const double alpha = targets::in_g("s_alpha", plateau);
  const double beta = targets::in_g("s_beta", at_one_second);
  const double level = plateau * rows[number][0] * (1 - rows[number][1] * alpha);
  const double fall = level > 0 ? at_one_second * rows[number][2] * (1 - rows[number][3] * beta) / level : 0;
  return targets::code_shape(fmt::format("EN 1998-1-1:2024, ground {}, S_alpha = {:.4g} g, S_beta = {:.4g} g",
                                         "ABCD"[number], alpha, beta),
                             level / 2.5, level,
                             {0.02, std::clamp(fall / 4, 0.05, 0.1), fall, std::max(2.0, 1 + at_one_second)});
}

TargetSpectrum asce_spectrum(double sds, double sd1, double long_period, bool maximum_considered) {
  if (!(long_period > 0 && std::isfinite(long_period)))
    throw InputError(fmt::format("tl is {:g}; it is a period in seconds, such as 8", long_period));
  const double plateau = maximum_considered ? 1.5 * sds : sds;
  const std::string title = fmt::format("ASCE 7, {}, S_DS = {:.4g} g, S_D1 = {:.4g} g, T_L = {:g} s",
                                        maximum_considered ? "MCE_R = 1.5 x design" : "design level",
                                        targets::in_g("sds", sds), targets::in_g("sd1", sd1), long_period);
  return targets::code_shape(title, 0.4 * plateau, plateau, {0, 0.2 * sd1 / sds, sd1 / sds, long_period});
}

TargetSpectrum tabulated_spectrum(std::string title, std::vector<double> periods,
                                  std::vector<double> accelerations) {
  if (periods.size() < 2 || periods.size() != accelerations.size())
    throw InputError(title, "a target needs two periods or more, each with its acceleration");
  for (std::size_t i = 0; i < periods.size(); ++i) {
    if (!(i > 0 ? periods[i] > periods[i - 1] : periods[i] >= 0) || !std::isfinite(periods[i]))
      throw InputError(
          title,
          fmt::format("the period {:g} s is out of order; periods must rise from 0 or more", periods[i]));
    if (!(accelerations[i] > 0 && accelerations[i] <= 20 * gravity))
      throw InputError(
          title,
          fmt::format(
              "at {:g} s the acceleration is {:g} g; it must be above 0, and at most 20 g. Check its units",
              periods[i], accelerations[i] / gravity));
  }
  const auto acceleration = [periods, values = std::move(accelerations)](double period) {
    const auto i = static_cast<std::size_t>(std::upper_bound(periods.begin() + 1, periods.end() - 1, period) -
                                            periods.begin());
    return std::lerp(values[i - 1], values[i], (period - periods[i - 1]) / (periods[i] - periods[i - 1]));
  };
  return {std::move(title), acceleration, {periods.front(), periods.back()}, std::move(periods)};
}

std::string name_of(PairMeasure measure) {
  return std::array{"rotd100", "mean", "geomean"}.at(static_cast<std::size_t>(measure));
}

PairMeasure parse_pair_measure(std::string_view name) {
  return static_cast<PairMeasure>(find_name("measure", name, {"rotd100", "mean", "geomean"}));
}

const ScalingRule& find_scaling_rule(std::string_view name) {
  static const std::array<ScalingRule, 3> rules{
      {{.name = "asce7",
        .title = "ASCE 7-22, 16.2",
        .needs_pairs = true,
        .measure = PairMeasure::rotd100,
        .fewest = 11,
        .usual = 11,
        .average_share = 1,
        .direction_bias = 0.1,
        .note = "The range of periods must also reach down to 90% of the building's mass, and the records "
                "must suit the site's earthquakes; neither is checked."},
       {.name = "ec8",
        .title = "EN 1998-1:2004, 3.2.3.1",
        .fewest = 3,
        .usual = 7,
        .needs_pga = true,
        .note_if_few = "With fewer than 7 records, design for the worst response, not the mean."},
       {.name = "ec8-2024",
        .title = "EN 1998-1-1:2024, Annex D (unconfirmed)",
        .measure = PairMeasure::geomean,
        .fewest = 7,
        .usual = 7,
        .periods = {0.2, 1.5},
        .factors = {0.5, 2},
        .limits_factors = true,
        .mean_share = {0.75, 1.3},
        .average_share = 0.95,
        .single_share = 0.5,
        .note = "This edition's spectrum and rules could not be confirmed against its text; check them "
                "before you rely on them."}}};
  return rules.at(find_name("rule", name, {rules[0].name, rules[1].name, rules[2].name}));
}

}  // namespace eccentra
