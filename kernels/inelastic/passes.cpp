#include "kernels/inelastic/passes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kernels/elastic/accuracy.hpp"
#include "kernels/inelastic/packing.hpp"
#include "kernels/inelastic/tower.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr int single_precision_passes = 4;  // after these, round-off may be what keeps the peaks apart
constexpr std::size_t finest_resampling = 32;

// The most of the record's steps in one of the first pass.
constexpr double newmark_thinning = 4;
constexpr double exact_thinning = 8;
constexpr double deteriorating_thinning = 2;

/// The angle by which the fastest mode may turn in an exact step of the first pass, at a tolerance of 1%.
constexpr double first_floor_angle = 0.5;
constexpr double first_tower_angle = 0.7;
constexpr double stable_tower_angle = 0.9;  // 1.4 in all, with the stiff modes' own

/// A spring that deteriorates loses stiffness at each reversal, however brief, so the pass that counts may
/// neither skip a sample nor take round-off for one.
bool feels_every_reversal(const InelasticShape& shape) {
  for (std::size_t j = 0; j < shape.springs(); ++j)
    if (shape.rule(j).deteriorates) return true;
  return false;
}

/// The longest step of the first pass [s].
double first_step(const InelasticShape& shape, const InelasticSystem& system, const Motion& motion,
                  bool exact, double followed) {
  const double tolerance = motion.settings().tolerance;
  // The error falls with the cube of a floor's step, and the fourth power of a tower's.
  if (exact && !shape.tall) return first_floor_angle * std::cbrt(tolerance / 0.01) / followed;
  if (exact) {
    const double step =
        std::min(first_tower_angle * std::pow(tolerance / 0.01, 0.25), stable_tower_angle) / followed;
    return followed < system.fastest ? std::min(step, motion.dt()) : step;
  }
  // Newmark's scheme lengthens a period by (omega h)^2 / 12, and a peak feels that over as many radians as
  // the system remembers.
  const double duration = motion.dt() * static_cast<double>(motion.samples());
  const double forgetting = std::min(system.damping_ratio + 1 / (system.fastest * duration), 0.05);
  return std::sqrt(180 * tolerance * forgetting) / system.fastest;
}

/// @param division  Steps in one of the record's.
std::optional<Stepping> divided(Stepping stepping, double division, const InelasticShape& shape,
                                const InelasticSystem& system, const Motion& motion) {
  const double record_steps = static_cast<double>(motion.samples() + stepping.sampling.ringing + 2) +
                              free_vibration_time(shape, system) / motion.dt();
  if (record_steps * division > most_inelastic_steps) return std::nullopt;
  stepping.thinning = static_cast<std::size_t>(std::max(1 / division, 1.0));
  const auto whole = static_cast<std::size_t>(std::max(division, 1.0));
  if (motion.settings().interpolation == Interpolation::band_limited && !motion.settings().substeps)
    stepping.sampling.factor = std::max(stepping.sampling.factor, std::min(whole, finest_resampling));
  stepping.substeps = whole / stepping.sampling.factor;
  return stepping;
}

bool is_wide_rung(const SolverSettings& settings, int pass, bool soon_wide) {
  return settings.substeps || settings.precision == Precision::binary64 ||
         settings.tolerance < finest_inelastic_single_tolerance ||
         pass >= (soon_wide && settings.precision == Precision::automatic ? 1 : single_precision_passes);
}

/// @param deteriorates  Whether to heed every reversal.
/// @param soon_wide     Whether to take double precision after the first pass.
std::optional<Stepping> rung_of(const InelasticShape& shape, const InelasticSystem& system,
                                const Motion& motion, int pass, bool deteriorates, bool soon_wide,
                                bool stiff_yields) {
  const SolverSettings& settings = motion.settings();
  const Tower* tower = system.frame ? system.frame->tower.get() : nullptr;
  const double followed = std::max(tower != nullptr ? tower->followed : 0,
                                   tower != nullptr && !stiff_yields ? 0 : system.fastest);
  const Stepping stepping{
      .sampling = first_sampling(settings, system.fastest, motion.dt()),
      .wide = is_wide_rung(settings, pass, soon_wide) || (tower != nullptr && !tower->stiff_modes.empty()),
      .exact = settings.substeps.has_value()};
  const bool exact = stepping.exact || settings.method != Method::newmark;
  const double thinning = exact ? (deteriorates ? deteriorating_thinning : exact_thinning) : newmark_thinning;
  double division = settings.interpolation == Interpolation::band_limited
                        ? static_cast<double>(stepping.sampling.factor)
                        : 1 / thinning;
  const double longest = first_step(shape, system, motion, exact, followed);
  while (motion.dt() > longest * division) division *= 2;
  return divided(stepping, std::ldexp(division, pass), shape, system, motion);
}

}  // namespace

std::optional<Stepping> stepping_of_pass(const InelasticShape& shape, const InelasticSystem& system,
                                         const Motion& motion, int pass, bool stiff_yields) {
  const bool deteriorates = feels_every_reversal(shape);
  return rung_of(shape, system, motion, pass, deteriorates, deteriorates, stiff_yields);
}

bool is_wide_pass(const InelasticShape& shape, const SolverSettings& settings, int pass) {
  return is_wide_rung(settings, pass, feels_every_reversal(shape));
}

std::optional<Stepping> stepping_of_search(const InelasticShape& shape, const InelasticSystem& system,
                                           const Motion& motion, int pass, bool stiff_yields) {
  if (motion.settings().substeps) return fixed_stepping(shape, system, motion);
  return rung_of(shape, system, motion, pass, pass > 0 && feels_every_reversal(shape), false, stiff_yields);
}

std::optional<Stepping> fixed_stepping(const InelasticShape& shape, const InelasticSystem& system,
                                       const Motion& motion) {
  return divided({.sampling = first_sampling(motion.settings(), system.fastest, motion.dt()), .wide = true},
                 motion.settings().substeps.value(), shape, system, motion);
}

void refuse_steps(const Motion& motion) {
  throw InputError(fmt::format(
      "a yielding system needs more than {:.3g} steps under a record of {} samples; use a coarser "
      "tolerance, fewer substeps, or periods and frequency ratios that are less extreme",
      most_inelastic_steps, motion.samples()));
}

std::vector<AnyTask> make_tasks(const InelasticBatch& batch, const Motion& motion,
                                std::map<Stepping, std::vector<std::uint32_t>>&& members) {
  std::vector<AnyTask> tasks;
  for (auto& [stepping, alike] : members) {
    const std::size_t count = alike.size();
    tasks.emplace_back(
        YieldingTask{&batch, &motion, stepping, std::move(alike), std::vector<InelasticResponse>(count)});
  }
  return tasks;
}

}  // namespace eccentra
