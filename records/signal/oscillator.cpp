#include "records/signal/oscillator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "records/signal/cubic.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace oscillator {

// With the pole p = -zeta w + i w_d, the state z' = p z - a_g / w_d has the displacement as its imaginary
// part. The velocity is Im(p z) and the absolute acceleration Im(p^2 z).
using Complex = std::complex<double>;

constexpr double parts_in_agency_period = 10;
constexpr double parts_in_continuous_period = 64;  // a cubic through a part is then within 3e-7

/// The exact change of state over a time in which the ground's acceleration is straight.
class Step {
 public:
  Step(Complex pole, double length) : decay_(std::exp(pole * length)) {
    // (e^x - 1) / x and (e^x - 1 - x) / x^2 as series, which lose nothing at long periods; |x| < 1.
    const Complex x = pole * length;
    Complex second = 0;
    for (int n = 20; n >= 2; --n) second = (1.0 + x * second) / static_cast<double>(n);
    const Complex first = 1.0 + x * second;
    from_end_ = -length / pole.imag() * second;
    from_start_ = -length / pole.imag() * first - from_end_;
  }

  Complex operator()(Complex state, double start, double end) const {
    return decay_ * state + from_start_ * start + from_end_ * end;
  }

 private:
  Complex decay_;
  Complex from_start_;
  Complex from_end_;
};

Complex pole_of(double period, double damping, double dt) {
  validate_period(period, dt);
  return 2 * std::numbers::pi / period * Complex(-damping, std::sqrt(1 - damping * damping));
}

int parts_of_step(double dt, double period, double parts_in_period) {
  return std::max(1, static_cast<int>(std::ceil(parts_in_period * dt / period - 1e-9)));
}

/// Calls `visit(state, ground)` at the end of each of the `parts` of every step.
template <class Visit>
void march(const Record& record, Complex pole, int parts, Visit visit) {
  const Step step(pole, record.dt / parts);
  const std::vector<double>& samples = record.acceleration;
  Complex state = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double rise = (samples[i] - samples[i - 1]) / parts;
    for (int part = 0; part < parts; ++part) {
      const double start = samples[i - 1] + part * rise;
      state = step(state, start, start + rise);
      visit(state, start + rise);
    }
  }
}

/// Follows the peak of Im(weight z) through time.
class PeakTracker {
 public:
  PeakTracker(Complex weight, Complex pole, double length, double first_ground)
      : weight_(weight), pole_(pole), length_(length), slope_(slope_at(0, first_ground)) {}

  void advance(Complex state, double ground) {
    const double value = (weight_ * state).imag();
    const double slope = slope_at(state, ground);
    if (std::max(std::abs(value), std::abs(value_)) + std::abs(slope) + std::abs(slope_) > peak_)
      peak_ = std::max({peak_, std::abs(value), cubic_peak(value, slope)});
    value_ = value;
    slope_ = slope;
  }

  /// The peak, counting the free vibration from `state`, whose first turn is its largest.
  double finish(Complex state) const {
    const double phase = std::arg(weight_ * pole_ * state);
    const double time = ((phase > 0 ? std::numbers::pi : 0) - phase) / pole_.imag();
    return std::max(peak_, std::abs((weight_ * state * std::exp(pole_ * time)).imag()));
  }

 private:
  /// The rate of change times the length of a part.
  double slope_at(Complex state, double ground) const {
    return length_ * (weight_ * (pole_ * state - ground / pole_.imag())).imag();
  }

  /// The largest turning value of the cubic that has the values and slopes of both ends of the part.
  double cubic_peak(double value, double slope) const {
    double peak = 0;
    for (const TurningPoint& turn : turning_points(value_, slope_, value, slope))
      if (turn.at > 0 && turn.at < 1) peak = std::max(peak, std::abs(turn.value));
    return peak;
  }

  Complex weight_;
  Complex pole_;
  double length_;
  double slope_;
  double value_ = 0;
  double peak_ = 0;
};

/// The peak of Im(weight z) at any time.
double continuous_peak(const Record& record, double period, Complex pole, Complex weight) {
  // Four parts at least: at long periods the ground, not the oscillator, bends the response.
  const int parts = std::max(4, parts_of_step(record.dt, period, parts_in_continuous_period));
  PeakTracker tracker(weight, pole, record.dt / parts, record.acceleration.front());
  Complex last = 0;
  const auto visit = [&](Complex state, double ground) {
    tracker.advance(state, ground);
    last = state;
  };
  march(record, pole, parts, visit);
  // Zeros follow the last sample, so the ground comes to rest along one more straight step.
  const Step step(pole, record.dt / parts);
  const double fall = record.acceleration.back() / parts;
  for (int left = parts; left > 0; --left)
    visit(step(last, left * fall, (left - 1) * fall), (left - 1) * fall);
  return tracker.finish(last);
}

}  // namespace oscillator
}  // namespace

void validate_damping(double damping) {
  if (damping >= 0 && damping < 1) return;
  const std::string hint =
      damping >= 1 && damping < 100 ? fmt::format(". For {:g}%, write {:g}", damping, damping / 100) : "";
  throw InputError(fmt::format(
      "damping is {:g}; it is a fraction of critical damping, at least 0 and less than 1{}", damping, hint));
}

void validate_period(double period) {
  if (!(period > 0 && std::isfinite(period)))
    throw InputError(fmt::format("period is {:g}; it must be a number of seconds greater than 0", period));
}

void validate_period(double period, double dt) {
  if (!(period >= 1e-3 * dt && period <= 1e8 * dt))
    throw InputError(
        fmt::format("the period is {:g} s, but a record with a step of {:g} s allows {:g} to {:g} s", period,
                    dt, 1e-3 * dt, 1e8 * dt));
}

OscillatorPeaks oscillator_peaks(const Record& record, double period, double damping, PeakRule rule) {
  using namespace oscillator;
  const Complex pole = pole_of(period, damping, record.dt);
  if (rule == PeakRule::continuous)
    return {continuous_peak(record, period, pole, 1), peak_absolute_acceleration(record, period, damping)};
  OscillatorPeaks peaks;
  march(record, pole, parts_of_step(record.dt, period, parts_in_agency_period), [&](Complex state, double) {
    peaks.displacement = std::max(peaks.displacement, std::abs(state.imag()));
    peaks.absolute_acceleration =
        std::max(peaks.absolute_acceleration, std::abs((pole * pole * state).imag()));
  });
  return peaks;
}

double peak_absolute_acceleration(const Record& record, double period, double damping) {
  const auto pole = oscillator::pole_of(period, damping, record.dt);
  return oscillator::continuous_peak(record, period, pole, pole * pole);
}

std::vector<double> agency_displacements(const Record& record, double period, double damping) {
  using namespace oscillator;
  const Complex pole = pole_of(period, damping, record.dt);
  std::vector<double> displacements;
  march(record, pole, parts_of_step(record.dt, period, parts_in_agency_period),
        [&](Complex state, double) { displacements.push_back(state.imag()); });
  return displacements;
}

}  // namespace eccentra
