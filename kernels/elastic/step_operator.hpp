#pragma once

#include <algorithm>

namespace eccentra {

/// The state of one mode: its displacement q, and its velocity over its frequency, p. In free vibration
/// q^2 + p^2 never grows.
template <class Number>
struct ModeState {
  Number q;
  Number p;
};

/// One step of a mode under ground acceleration that goes linearly from a0 to a1. Each member is the change
/// of state for one unit of an input. Holding changes, not new values, keeps short steps accurate.
template <class Number>
struct StepOperator {
  ModeState<Number> by_q;
  ModeState<Number> by_p;
  ModeState<Number> by_start;  ///< per unit of a0
  ModeState<Number> by_end;    ///< per unit of a1
};

/// The change of `x` over one step of free vibration.
[[gnu::always_inline]] inline ModeState<double> free_change(const StepOperator<double>& step,
                                                            const ModeState<double>& x) {
  return {step.by_q.q * x.q + step.by_p.q * x.p, step.by_q.p * x.q + step.by_p.p * x.p};
}

[[gnu::always_inline]] inline ModeState<double> operator+(const ModeState<double>& a,
                                                          const ModeState<double>& b) {
  return {a.q + b.q, a.p + b.p};
}

[[gnu::always_inline]] inline ModeState<double> operator*(double factor, const ModeState<double>& x) {
  return {factor * x.q, factor * x.p};
}

/// The state one step after `x`.
inline ModeState<double> advance(const StepOperator<double>& step, const ModeState<double>& x, double a0,
                                 double a1) {
  return x + (free_change(step, x) + a0 * step.by_start + a1 * step.by_end);
}

/// Two steps as one, under ground acceleration that is linear across both.
[[gnu::always_inline]] inline StepOperator<double> doubled(const StepOperator<double>& step) {
  const ModeState<double> middle = 0.5 * (step.by_end + free_change(step, step.by_end) + step.by_start);
  return {2 * step.by_q + free_change(step, step.by_q), 2 * step.by_p + free_change(step, step.by_p),
          step.by_start + free_change(step, step.by_start) + middle, step.by_end + middle};
}

/// The largest (frequency x length) that short_exact_step() takes.
inline constexpr double short_step_angle = 0.125;

/// The exact step, to round-off, by the series of the matrix exponential. Unlike the closed form, it loses no
/// digits on short steps or near critical damping.
[[gnu::always_inline]] inline StepOperator<double> short_exact_step(double frequency, double damping,
                                                                    double length) {
  // X = angle [[0, 1], [-1, -2 damping]] obeys X^2 = -angle^2 - drag X, so any series in X is c + d X.
  const double angle = frequency * length;
  const double drag = 2 * damping * angle;
  double c2 = 1;  // (exp X - 1 - X) / X^2
  double d2 = 0;
#pragma GCC unroll 16
  for (int n = 12; n > 2; --n) {
    const double c = 1 - d2 * angle * angle * (1.0 / n);
    d2 = (c2 - drag * d2) * (1.0 / n);
    c2 = c;
  }
  c2 *= 0.5;
  d2 *= 0.5;
  const double c1 = 1 - d2 * angle * angle;  // (exp X - 1) / X
  const double d1 = c2 - drag * d2;
  const double c0 = -d1 * angle * angle;  // exp X - 1
  const double d0 = c1 - drag * d1;
  const double push = -length / frequency;
  return {{c0, -d0 * angle},
          {d0 * angle, c0 - drag * d0},
          {push * angle * (d1 - d2), push * (c1 - c2 - drag * (d1 - d2))},
          {push * angle * d2, push * (c2 - drag * d2)}};
}

/// The exact step of any length, however heavy the damping.
inline StepOperator<double> exact_step(double frequency, double damping, double length) {
  return frequency * length * std::max(1.0, 2 * damping) > short_step_angle
             ? doubled(exact_step(frequency, damping, length / 2))
             : short_exact_step(frequency, damping, length);
}

/// One step of Newmark's scheme, with the acceleration in equilibrium at both ends.
[[gnu::always_inline]] inline StepOperator<double> newmark_step(double frequency, double damping,
                                                                double length, double beta, double gamma) {
  const double angle = frequency * length;
  const double drag = 2 * damping * angle;
  const double push = -length / frequency;
  const double inverse_mass = 1 / (1 + beta * angle * angle + gamma * drag);
  // g is the acceleration times length / frequency; `rise` is the change of the load's part in it.
  const auto change = [&](double p, double g, double rise) __attribute__((always_inline)) {
    const double g_change = (rise - angle * angle * (p + g / 2) - drag * g) * inverse_mass;
    return ModeState<double>{angle * (p + g / 2 + beta * g_change), g + gamma * g_change};
  };
  return {change(0, -angle, 0), change(1, -drag, 0), change(0, push, -push), change(0, 0, push)};
}

}  // namespace eccentra
