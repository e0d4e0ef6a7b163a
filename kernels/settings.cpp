#include "kernels/settings.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

constexpr std::array method_names{"exact", "newmark", "fft"};
constexpr std::array interpolation_names{"linear", "band-limited"};
constexpr std::array precision_names{"auto", "single", "double"};
constexpr std::array bank_names{"auto", "always", "never"};

constexpr double finest_tolerance = 1e-8;
constexpr double coarsest_tolerance = 0.1;
constexpr int most_substeps = 100'000;
constexpr double shortest_period_in_steps = 1e-3;
constexpr double longest_period_in_steps = 1e6;

template <class Choice, std::size_t Count>
Choice parse_choice(std::string_view key, std::string_view name,
                    const std::array<const char*, Count>& names) {
  return static_cast<Choice>(find_name(key, name, {names.begin(), names.end()}));
}

void validate_newmark(const SolverSettings& settings) {
  if (!(settings.gamma >= 0.5 && std::isfinite(settings.gamma)))
    throw InputError(
        fmt::format("gamma is {}; below 0.5 Newmark's scheme adds energy and is unstable. Use 0.5 or more",
                    settings.gamma));
  if (!(settings.beta >= 0 && std::isfinite(settings.beta)))
    throw InputError(
        fmt::format("beta is {}; it must be 0 or more (0.25 is average acceleration)", settings.beta));
  if (!settings.substeps) return;
  if (settings.bank == Bank::always)
    throw InputError(R"(fixed substeps ask for each system's own steps; remove them, or bank = "always")");
  if (*settings.substeps < 1 || *settings.substeps > most_substeps)
    throw InputError(fmt::format("substeps is {}; it must be from 1 to {}, or left out to meet the tolerance",
                                 *settings.substeps, most_substeps));
}

/// The largest stable value of (circular frequency x step); infinite if the scheme is always stable.
double newmark_stability_limit(double beta, double gamma, double damping) {
  const double deficit = gamma / 2 - beta;
  if (deficit <= 0) return HUGE_VAL;
  const double drag = damping * (gamma - 0.5);
  return (drag + std::sqrt(deficit + drag * drag)) / deficit;
}

}  // namespace

std::string name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }
std::string name_of(Interpolation interpolation) {
  return interpolation_names.at(static_cast<std::size_t>(interpolation));
}
std::string name_of(Precision precision) { return precision_names.at(static_cast<std::size_t>(precision)); }
std::string name_of(Bank bank) { return bank_names.at(static_cast<std::size_t>(bank)); }

Method parse_method(std::string_view name) { return parse_choice<Method>("method", name, method_names); }
Interpolation parse_interpolation(std::string_view name) {
  return parse_choice<Interpolation>("interpolation", name, interpolation_names);
}
Precision parse_precision(std::string_view name) {
  return parse_choice<Precision>("precision", name, precision_names);
}
Bank parse_bank(std::string_view name) { return parse_choice<Bank>("bank", name, bank_names); }

void validate(const SolverSettings& settings) {
  if (!(settings.tolerance >= finest_tolerance && settings.tolerance <= coarsest_tolerance))
    throw InputError(fmt::format("tolerance is {}; it must be from {} to {}", settings.tolerance,
                                 finest_tolerance, coarsest_tolerance));
  if (settings.precision == Precision::binary32 && settings.tolerance < finest_single_tolerance)
    throw InputError(
        fmt::format("single precision cannot reach a tolerance of {}; use a tolerance of {} or more, or set "
                    "precision = \"auto\"",
                    settings.tolerance, finest_single_tolerance));
  if (settings.method == Method::newmark) {
    validate_newmark(settings);
    return;
  }
  const SolverSettings defaults;
  if (settings.substeps || settings.beta != defaults.beta || settings.gamma != defaults.gamma)
    throw InputError(
        fmt::format("substeps, beta and gamma belong to method = \"newmark\", not \"{}\"; remove them or "
                    "change the method",
                    name_of(settings.method)));
}

void validate_mode(const SolverSettings& settings, double frequency, double damping, double dt) {
  const double period = 2 * std::numbers::pi / frequency;
  if (!(period >= shortest_period_in_steps * dt && period <= longest_period_in_steps * dt))
    throw InputError(fmt::format(
        "a mode has a period of {:.4g} s, but a record with a step of {:g} s allows {:g} to {:g} s; "
        "narrow the periods, frequency ratios or eccentricities",
        period, dt, shortest_period_in_steps * dt, longest_period_in_steps * dt));
  if (!settings.substeps) return;
  const double limit = newmark_stability_limit(settings.beta, settings.gamma, damping);
  if (frequency * dt / *settings.substeps >= limit)
    throw InputError(fmt::format(
        "Newmark's scheme with beta = {:g} and gamma = {:g} is unstable for a mode of period {:.4g} s at a "
        "step of {:g} s / {}; set substeps to {} or more, leave substeps out, or use beta = {:g}",
        settings.beta, settings.gamma, period, dt, *settings.substeps, std::floor(frequency * dt / limit) + 1,
        settings.gamma / 2));
}

}  // namespace eccentra
