#include "engine/mechanics/base_motion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/mechanics/wave_passage.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/elastic/step_operator.hpp"
#include "kernels/flush_denormals.hpp"
#include "kernels/ground/ground.hpp"
#include "records/rotation.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace basing {

using Signals = std::vector<std::vector<double>>;

constexpr std::size_t settling_steps = 16;
constexpr std::size_t most_base_samples = std::size_t{1} << 25;
constexpr double probe_damping = 0.02;
/// The share of the tolerance that the straight lines may take.
constexpr double lines_share = 0.3;

double probe_peak(std::span<const double> samples, double dt, double frequency) {
  const StepOperator<double> step = exact_step(frequency, probe_damping, dt);
  ModeState<double> state{};
  double peak = 0;
  for (std::size_t n = 1; n < samples.size(); ++n) {
    state = advance(step, state, samples[n - 1], samples[n]);
    peak = std::max(peak, std::abs(state.q));
  }
  return peak;
}

/// The horizontals as straight lines, and then the wave that turns the base.
struct Wave {
  Signals signals;
  double dt = 0;
  double transit = 0;

  std::size_t lead() const { return static_cast<std::size_t>(std::abs(transit) / dt / 2) + settling_steps; }

  Signals on_base(std::size_t factor) const {
    if ((signals.front().size() + 2 * lead()) * factor > most_base_samples)
      throw InputError(fmt::format(
          "a wave that crosses the base needs more than {} samples of this record; use a coarser tolerance, "
          "longer periods or a shorter record",
          most_base_samples));
    Signals found;
    for (const std::vector<double>& signal : signals)
      found.push_back(averaged_over_base(
          subdivided(signal, factor), transit / dt * static_cast<double>(factor),
          &signal == &signals.back() ? BasePart::rotation : BasePart::translation, lead() * factor));
    return found;
  }
};

Wave wave_of(const Components& horizontals, const BaseShaking& shaking, const SolverSettings& settings) {
  Wave wave{.dt = horizontals.front()->dt, .transit = shaking.transit};
  for (const auto& component : horizontals) wave.signals.push_back(component->acceleration);
  if (settings.interpolation == Interpolation::band_limited) {
    const Ground ground =
        make_ground(wave.signals, wave.dt, settings, fine_sampling(settings, shaking.frequency, wave.dt));
    wave.dt = ground.step;
    for (std::size_t c = 0; c < wave.signals.size(); ++c) {
      const auto samples = std::span(ground.samples).subspan(c * ground.pitch(), ground.steps);
      wave.signals[c].assign(samples.begin(), samples.end());
      for (double& sample : wave.signals[c]) sample *= ground.scale;
    }
  }
  std::vector<double> turning(wave.signals.front().size());
  for (std::size_t c = 0; c < wave.signals.size(); ++c)
    for (std::size_t n = 0; n < turning.size(); ++n) turning[n] += shaking.share.at(c) * wave.signals[c][n];
  wave.signals.push_back(std::move(turning));
  return wave;
}

/// Halves the step until an oscillator can hardly tell the motion from that at half of it again.
/// @return The samples for each of the wave's.
std::size_t refine(const Wave& wave, double frequency, double tolerance, Signals& found) {
  found = wave.on_base(1);
  std::vector<double> responses(found.size());
  std::ranges::transform(found, responses.begin(),
                         [&](const auto& signal) { return probe_peak(signal, wave.dt, frequency); });
  const double least = error_floor * std::ranges::max(responses);
  for (std::size_t factor = 1;; factor *= 2) {
    Signals finer = wave.on_base(2 * factor);
    bool enough = true;
    for (std::size_t c = 0; c < found.size() && enough; ++c) {
      std::vector<double> error = subdivided(found[c], 2);
      for (std::size_t n = 0; n < error.size(); ++n) error[n] -= finer[c][n];
      enough = probe_peak(error, wave.dt / static_cast<double>(2 * factor), frequency) <=
               lines_share * tolerance * std::max(responses[c], least);
    }
    if (enough) return factor;
    found = std::move(finer);
  }
}

std::shared_ptr<const Record> record_of(const Record& like, double dt, std::vector<double> samples) {
  return std::make_shared<const Record>(
      Record{.name = like.name, .dt = dt, .acceleration = std::move(samples)});
}

BaseMotion under_wave(const Components& horizontals, const BaseShaking& shaking,
                      const SolverSettings& settings) {
  const FlushDenormals flush;
  const Wave wave = wave_of(horizontals, shaking, settings);
  BaseMotion base{.settings = settings, .lead = static_cast<double>(wave.lead()) * wave.dt};
  base.settings.interpolation = Interpolation::linear;
  Signals signals;
  std::size_t factor = 0;
  if (settings.substeps) {  // there is then a sample for each of them
    factor = static_cast<std::size_t>(std::lround(*settings.substeps * wave.dt / horizontals.front()->dt));
    signals = wave.on_base(factor);
    base.settings.substeps = 1;
  } else {
    factor = refine(wave, shaking.frequency, settings.tolerance, signals);
  }
  for (std::vector<double>& signal : signals)
    base.components.push_back(
        record_of(*horizontals.front(), wave.dt / static_cast<double>(factor), std::move(signal)));
  return base;
}

}  // namespace basing
}  // namespace

BaseMotion base_motion(const Components& recorded, const BaseShaking& shaking,
                       const SolverSettings& settings) {
  BaseMotion base{horizontals_of(recorded), settings};
  const std::string where = "the record '" + recorded.front()->name + "'";
  if (shaking.transit != 0)
    return at_place(where, [&] { return basing::under_wave(base.components, shaking, settings); });
  if (shaking.half_width == 0) return base;
  if (!is_rotation(*recorded.back()))
    throw InputError(where, "it has no rotation; name one under [rotation]");
  std::vector<double> edge = recorded.back()->acceleration;
  for (double& sample : edge) sample *= shaking.half_width;
  base.components.push_back(basing::record_of(*recorded.back(), recorded.back()->dt, std::move(edge)));
  return base;
}

void show_rotation(NamedHistory& found, const BaseMotion& base) {
  TimeHistory& history = found.history;
  for (double& time : history.time) time -= base.lead;
  std::vector<double> rotation = std::move(history.ground.back());
  history.ground.pop_back();
  const auto place =
      static_cast<std::ptrdiff_t>(found.yielding ? found.yielding->displacements++ : found.outputs.size());
  const auto peak = std::ranges::max_element(rotation, {}, [](double value) { return std::abs(value); });
  history.peak_at.insert(history.peak_at.begin() + place, static_cast<std::size_t>(peak - rotation.begin()));
  history.outputs.insert(history.outputs.begin() + place, std::move(rotation));
  found.outputs.insert(found.outputs.begin() + place,
                       {"base_rotation", "m/s2", "angular acceleration of the base times half its width"});
}

}  // namespace eccentra
