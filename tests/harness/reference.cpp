#include "tests/harness/reference.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace eccentra::test {
namespace {

/// The ground at `time`, in steps from the first sample.
double ground_at(std::span<const double> samples, double time, Interpolation interpolation) {
  const auto whole = static_cast<std::size_t>(time);
  const double part = time - static_cast<double>(whole);
  const auto sample = [&](std::size_t n) { return n < samples.size() ? samples[n] : 0.0; };
  if (interpolation == Interpolation::linear || part == 0)
    return sample(whole) + part * (sample(whole + 1) - sample(whole));
  double sum = 0;
  for (std::size_t n = 0; n < samples.size(); ++n)
    sum += ((whole + n) % 2 == 0 ? 1 : -1) * samples[n] / (time - static_cast<double>(n));
  return sum * std::sin(std::numbers::pi * part) / std::numbers::pi;
}

struct OneSystem {
  std::span<const double> frequency;
  std::span<const double> damping;
  std::span<const double> weight;
  std::span<const std::uint8_t> component;

  OneSystem(const ModalBatch& batch, std::size_t s)
      : frequency(&batch.frequency[s * batch.modes], batch.modes),
        damping(&batch.damping[s * batch.modes], batch.modes),
        weight(&batch.weight[s * batch.modes * batch.outputs], batch.modes * batch.outputs),
        component(batch.component) {}

  bool under_second(std::size_t m) const { return !component.empty() && component[m] == 1; }

  double acceleration(std::size_t m, double q, double v, double ground) const {
    return -ground - frequency[m] * (2 * damping[m] * v + frequency[m] * q);
  }

  double output(std::size_t k, const std::vector<double>& modal) const {
    double sum = 0;
    for (std::size_t m = 0; m < modal.size(); ++m) sum += weight[k * modal.size() + m] * modal[m];
    return sum;
  }

  double end_time(std::size_t samples, double dt) const {
    const double longest_period =
        2 * std::numbers::pi / *std::min_element(frequency.begin(), frequency.end());
    return static_cast<double>(samples) * dt + 50 * longest_period;
  }
};

void runge_kutta_step(const OneSystem& system, std::size_t m, double h, const std::array<double, 3>& ground,
                      double& q, double& v) {
  const double a1 = system.acceleration(m, q, v, ground[0]);
  const double a2 = system.acceleration(m, q + h / 2 * v, v + h / 2 * a1, ground[1]);
  const double a3 = system.acceleration(m, q + h / 2 * (v + h / 2 * a1), v + h / 2 * a2, ground[1]);
  const double a4 = system.acceleration(m, q + h * (v + h / 2 * a2), v + h * a3, ground[2]);
  q += h * v + h * h / 6 * (a1 + a2 + a3);
  v += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
}

/// The largest |y| over a step, from the cubic through the values and the slopes (times the step) at its
/// ends.
double step_peak(double y0, double slope0, double y1, double slope1) {
  if (slope0 * slope1 >= 0) return std::abs(y1);
  const double x = slope0 / (slope0 - slope1);
  const double rise = y1 - y0;
  const double y =
      y0 + x * (slope0 + x * (3 * rise - 2 * slope0 - slope1 + x * (slope0 + slope1 - 2 * rise)));
  return std::max(std::abs(y), std::abs(y1));
}

void add_reference_peaks(const OneSystem& system, std::span<const double> samples,
                         std::span<const double> second, double dt, Interpolation interpolation,
                         std::span<double> peaks) {
  const std::size_t modes = system.frequency.size();
  const double fastest = *std::max_element(system.frequency.begin(), system.frequency.end());
  const double end = system.end_time(samples.size(), dt) / dt;
  std::vector<double> q(modes);
  std::vector<double> v(modes);
  std::vector<double> value(peaks.size());
  std::vector<double> slope(peaks.size());
  // Powers of two keep the times exact, so that no step straddles a sample.
  const double fine = std::exp2(-std::ceil(std::log2(std::max(fastest * dt * 128, 64.0))));
  const double coarse = std::exp2(-std::ceil(std::log2(fastest * dt * 128)));
  const double still_from =
      interpolation == Interpolation::linear ? static_cast<double>(samples.size()) : end;
  for (double time = 0; time < end;) {
    const double h = std::min(time < still_from ? fine : coarse, end - time);
    const auto over_step = [&](std::span<const double> from) {
      return std::array{ground_at(from, time, interpolation), ground_at(from, time + h / 2, interpolation),
                        ground_at(from, time + h, interpolation)};
    };
    const std::array ground{over_step(samples), second.empty() ? std::array<double, 3>{} : over_step(second)};
    for (std::size_t m = 0; m < modes; ++m)
      runge_kutta_step(system, m, h * dt, ground[system.under_second(m) ? 1 : 0], q[m], v[m]);
    for (std::size_t k = 0; k < peaks.size(); ++k) {
      const double next_value = system.output(k, q);
      const double next_slope = system.output(k, v);
      peaks[k] = std::max(peaks[k], step_peak(value[k], slope[k] * h * dt, next_value, next_slope * h * dt));
      value[k] = next_value;
      slope[k] = next_slope;
    }
    time += h;
  }
}

}  // namespace

std::vector<double> reference_peaks(const ModalBatch& systems, std::span<const double> acceleration,
                                    double dt, Interpolation interpolation,
                                    std::span<const double> second_component) {
  std::vector<double> peaks(systems.size() * systems.outputs);
  for (std::size_t s = 0; s < systems.size(); ++s)
    add_reference_peaks(OneSystem(systems, s), acceleration, second_component, dt, interpolation,
                        std::span(peaks).subspan(s * systems.outputs, systems.outputs));
  return peaks;
}

std::vector<double> reference_newmark_peaks(const ModalBatch& systems, std::span<const double> acceleration,
                                            double dt, const SolverSettings& settings,
                                            std::span<const double> second_component) {
  const double substeps = settings.substeps.value();
  const double h = dt / substeps;
  std::vector<double> peaks(systems.size() * systems.outputs);
  for (std::size_t s = 0; s < systems.size(); ++s) {
    const OneSystem system(systems, s);
    std::vector<double> q(systems.modes);
    std::vector<double> v(systems.modes);
    const auto driver = [&](std::size_t m) {
      return system.under_second(m) ? second_component : acceleration;
    };
    std::vector<double> a(systems.modes);
    for (std::size_t m = 0; m < systems.modes; ++m) a[m] = -driver(m)[0];
    const auto steps = static_cast<long>(system.end_time(acceleration.size(), dt) / h);
    for (long n = 1; n <= steps; ++n) {
      for (std::size_t m = 0; m < systems.modes; ++m) {
        const double ground = ground_at(driver(m), static_cast<double>(n) / substeps, settings.interpolation);
        const double w = system.frequency[m];
        q[m] += h * v[m] + (0.5 - settings.beta) * h * h * a[m];
        v[m] += (1 - settings.gamma) * h * a[m];
        a[m] = system.acceleration(m, q[m], v[m], ground) /
               (1 + 2 * system.damping[m] * w * settings.gamma * h + w * w * settings.beta * h * h);
        q[m] += settings.beta * h * h * a[m];
        v[m] += settings.gamma * h * a[m];
      }
      for (std::size_t k = 0; k < systems.outputs; ++k)
        peaks[s * systems.outputs + k] =
            std::max(peaks[s * systems.outputs + k], std::abs(system.output(k, q)));
    }
  }
  return peaks;
}

double worst_error(std::span<const double> found, std::span<const double> truth, std::size_t outputs) {
  if (found.size() != truth.size() || truth.empty()) throw std::logic_error("nothing to compare");
  double worst = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    const auto system = truth.subspan(i - i % outputs, outputs);
    const double scale = std::max(truth[i], 0.1 * *std::max_element(system.begin(), system.end()));
    const double error = std::abs(found[i] - truth[i]) / scale;
    if (std::isnan(error)) return HUGE_VAL;
    worst = std::max(worst, error);
  }
  return worst;
}

}  // namespace eccentra::test
