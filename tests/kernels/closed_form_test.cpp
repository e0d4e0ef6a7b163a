#include <cmath>
#include <numbers>

#include "kernels/elastic/peaks.hpp"
#include "kernels/elastic/step_operator.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

using std::numbers::pi;

void check_oscillator(double period, double damping, const std::vector<double>& record, double dt,
                      double expected, Interpolation interpolation = Interpolation::linear) {
  const ModalBatch oscillator{1, 1, {2 * pi / period}, {damping}, {1}};
  on_every_backend([&](Processor& processor) {
    by_every_method({.tolerance = 1e-4, .interpolation = interpolation}, [&](const SolverSettings& settings) {
      CHECK(compute_peaks(processor, oscillator, record, dt, settings)[0] == Approx(expected).epsilon(1e-4));
    });
  });
}

/// Chopra's half-sine pulse (Dynamics of Structures, examples 5.1 to 5.5): inches at 0.1, 0.2 ... 1.0 s.
void check_half_sine(const StepOperator<double>& step, const std::vector<double>& published) {
  const auto ground = [](std::size_t n) {
    return n < 6 ? -10 / 0.2533 * std::sin(pi * static_cast<double>(n) / 6) : 0;
  };
  ModeState<double> x{};
  for (std::size_t n = 0; n < published.size(); ++n) {
    x = advance(step, x, ground(n), ground(n + 1));
    CHECK(x.q == Approx(published[n]).margin(2e-4));
  }
}

}  // namespace

TEST_CASE("a sudden constant acceleration overshoots by the logarithmic decrement") {
  const double damping = GENERATE(0.02, 0.2, 0.9);
  const double period = 0.37;  // the peak falls between samples
  const double overshoot = std::exp(-pi * damping / std::sqrt(1 - damping * damping));
  check_oscillator(period, damping, std::vector(400, 3.0), 0.05,
                   3 * std::pow(period / (2 * pi), 2) * (1 + overshoot));
}

TEST_CASE("a short triangular pulse peaks in the free vibration after the record") {
  const double frequency = 2 * pi / 3;
  const double half_angle = frequency * 0.1 / 2;
  check_oscillator(3, 0, {0, 2, 0}, 0.1,
                   2 * 0.1 / frequency * std::pow(std::sin(half_angle) / half_angle, 2));
}

TEST_CASE("an undamped oscillator at a frequency of the transform grows linearly in resonance") {
  std::vector<double> record;  // ten cycles; straight lines keep (sin x / x)^2 of the sine
  for (int n = 0; n <= 160; ++n) record.push_back(std::sin(2 * pi * n / 16));
  const double kept = std::pow(std::sin(pi / 16) / (pi / 16), 2);
  check_oscillator(0.16, 0, record, 0.01, kept * 1.6 / (2 * 2 * pi / 0.16));
}

TEST_CASE("band-limited interpolation restores a sine with three samples a cycle") {
  std::vector<double> record;  // it swells so slowly that the response is the steady one
  for (int n = 0; n <= 3000; ++n)
    record.push_back(std::pow(std::sin(pi * n / 3000), 4) * std::sin(2 * pi * n / 3));
  const double frequency = 2 * pi / 0.01;
  const double ratio = 0.01 / 0.03;
  const double gain = 1 / std::hypot(1 - ratio * ratio, 2 * 0.1 * ratio);
  check_oscillator(0.01, 0.1, record, 0.01, gain / (frequency * frequency), Interpolation::band_limited);
}

TEST_CASE("the step operators reproduce the textbook's half-sine pulse") {
  const double frequency = std::sqrt(10 / 0.2533);
  check_half_sine(exact_step(frequency, 0.05, 0.1),
                  {0.0318, 0.2274, 0.6336, 1.1339, 1.4896, 1.4480, 0.9037, 0.0579, -0.7577, -1.2432});
  check_half_sine(newmark_step(frequency, 0.05, 0.1, 0, 0.5),
                  {0, 0.1914, 0.6293, 1.1825, 1.5808, 1.5412, 0.9141, -0.0247, -0.8968, -1.3726});
  check_half_sine(newmark_step(frequency, 0.05, 0.1, 0.25, 0.5),
                  {0.0437, 0.2326, 0.6121, 1.0825, 1.4309, 1.4231, 0.9622, 0.1908, -0.6044, -1.1442});
  check_half_sine(newmark_step(frequency, 0.05, 0.1, 1.0 / 6, 0.5),
                  {0.0300, 0.2193, 0.6166, 1.1130, 1.4782, 1.4625, 0.9514, 0.1273, -0.6954, -1.2208});
}

}  // namespace eccentra::test
