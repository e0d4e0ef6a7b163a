// The bank of oscillators, against direct stepping and against the plain reference solver.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/elastic/bank/simd_bank.hpp"
#include "kernels/elastic/peaks.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

constexpr double bank_dt = 0.01;

struct BankAnswer {
  double error = 0;   ///< The largest, among those that it answered itself.
  double served = 0;  ///< The share of those.
};

ElasticTask task_of_all(const PreparedSystems& prepared, const Motion& motion) {
  const ModalBatch& systems = prepared.systems;
  return {&systems,
          &motion,
          {.wide = starts_in_double(motion.settings())},
          prepared.order,
          std::vector<double>(systems.size() * systems.outputs),
          std::vector<double>(systems.size() * systems.modes)};
}

BankAnswer ask_bank(const ModalBatch& systems, const Motion& motion, const std::vector<double>& truth) {
  const PreparedSystems prepared(systems);
  ElasticTask task = task_of_all(prepared, motion);
  const Ground& ground = motion.ground({});
  std::vector<bool> solved(systems.size());
  for (const auto& plan : plan_banks(task, ground)) simd_solve_by_bank(task, ground, *plan, solved);
  BankAnswer answer;
  for (std::size_t m = 0; m < systems.size(); ++m) {
    if (!solved[m]) continue;
    answer.served += 1 / static_cast<double>(systems.size());
    const auto peaks = std::span(task.peaks).subspan(m * systems.outputs, systems.outputs);
    for (double& peak : peaks) peak *= ground.displacement_unit();
    answer.error = std::max(
        answer.error,
        contract_error(peaks, std::span(truth).subspan(task.members[m] * systems.outputs, systems.outputs)));
  }
  return answer;
}

double log_between(std::mt19937_64& random, double low, double high) {
  return std::exp(uniform_between(random, std::log(low), std::log(high)));
}

std::vector<double> seeded_record(std::mt19937_64& random, double period) {
  const auto samples = static_cast<std::size_t>(log_between(random, 3, 2500));
  std::vector<double> record = sample_noise(samples, uniform_between(random, 0, 0.97), random());
  const std::size_t kind = random() % 4;
  const std::size_t spike = random() % samples;
  const double tone = 2 * std::numbers::pi * bank_dt / period * uniform_between(random, 0.9, 1.3);
  for (std::size_t n = 0; n < samples; ++n) {
    if (kind == 0) record[n] *= std::exp(-8 * static_cast<double>(n) / static_cast<double>(samples));
    if (kind == 1) record[n] = record[n] / 100 + std::sin(tone * static_cast<double>(n));
    if (kind == 2 && n != spike) record[n] /= 1000;
  }
  return record;
}

/// Its first two modes are a share `gap` apart, and its first output is their difference.
void add_seeded_system(ModalBatch& systems, std::mt19937_64& random, double period, double damping,
                       double gap) {
  double frequency = 2 * std::numbers::pi / period * uniform_between(random, 1, 1.3);
  for (std::size_t m = 0; m < systems.modes; ++m) {
    systems.frequency.push_back(frequency);
    systems.damping.push_back(damping);
    frequency *= 1 + (m == 0 ? gap : uniform_between(random, 0, 2 / static_cast<double>(m + 1)));
  }
  for (std::size_t k = 0; k < systems.outputs; ++k)
    for (std::size_t m = 0; m < systems.modes; ++m)
      systems.weight.push_back(k == 0 && m < 2 ? (m == 0 ? 0.5 : -0.5) : uniform_between(random, -1, 1));
}

}  // namespace

TEST_CASE("a bank keeps the contract over damping, period, closeness of modes and tolerance") {
  on_every_simd_target([](Processor& processor) {
    std::mt19937_64 random(17);
    constexpr int trials = 150;
    double served = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const double damping = log_between(random, least_bank_damping, 0.95);
      const double period = bank_dt * log_between(random, 1.5, 3000);
      const double gap = log_between(random, 1e-4, 2);
      const SolverSettings settings{.method = static_cast<Method>(trial % 3),
                                    .tolerance = log_between(random, trial % 4 == 0 ? 1e-5 : 1e-4, 3e-2),
                                    .precision = trial % 8 == 0 ? Precision::binary64 : Precision::automatic,
                                    .bank = Bank::always};
      ModalBatch systems{.modes = trial % 2 == 0 ? 2 : 1 + random() % 12, .outputs = 1 + random() % 9};
      for (int s = 0; s < 24; ++s) add_seeded_system(systems, random, period, damping, gap);
      const std::vector<double> first = seeded_record(random, period);
      const std::vector<double> second(first.rbegin(), first.rend());
      for (std::size_t m = 0; trial % 5 == 0 && m < systems.modes; ++m) systems.component.push_back(m % 2);
      CAPTURE(trial, damping, period, gap, settings.tolerance, systems.modes, first.size());

      const Motion finely(first, second, bank_dt, {.tolerance = 1e-6, .bank = Bank::never});
      const Motion motion(first, second, bank_dt, settings);
      Job truth{&systems, &finely};
      Job whole{&systems, &motion};
      compute_peaks(processor, std::span(&truth, 1));
      compute_peaks(processor, std::span(&whole, 1));
      const BankAnswer answer = ask_bank(systems, motion, truth.peaks);
      CHECK(answer.error <= settings.tolerance);
      CHECK(worst_error(whole.peaks, truth.peaks, systems.outputs) <= settings.tolerance);
      served += answer.served / trials;
    }
    CHECK(served > 0.6);
    CHECK(served < 1);
  });
}

TEST_CASE("a bank agrees with the reference solver down to the finest tolerances") {
  const ModalBatch systems =
      sample_systems({.count = 20, .shortest_period = 0.2, .longest_period = 2, .dampings = {0.05, 0.2}});
  const std::vector<double> record = sample_noise(500, 0.8, 3);
  const std::vector<double> truth = reference_peaks(systems, record, bank_dt, Interpolation::linear);
  by_every_method({.tolerance = GENERATE(1e-3, 1e-7), .bank = Bank::always},
                  [&](const SolverSettings& settings) {
                    const BankAnswer answer = ask_bank(systems, Motion(record, bank_dt, settings), truth);
                    CHECK(answer.error <= settings.tolerance);
                    CHECK(answer.served > 0.5);
                  });
}

TEST_CASE("a bank keeps the tolerance on a band-limited motion") {
  const ModalBatch systems =
      sample_systems({.count = 9, .shortest_period = 0.5, .longest_period = 1, .dampings = {0.1}});
  const std::vector<double> record = sample_noise(60, 0.3, 4);
  SolverSettings settings{.interpolation = Interpolation::band_limited, .bank = Bank::always};
  const std::vector<double> found = cpu_peaks(systems, record, 0.02, settings);
  CHECK(worst_error(found, reference_peaks(systems, record, 0.02, settings.interpolation), 4) <=
        settings.tolerance);
  settings.bank = Bank::never;
  CHECK(found != cpu_peaks(systems, record, 0.02, settings));
}

TEST_CASE("a bank follows a record of many windows, with more tiles than its room holds") {
  const ModalBatch systems =
      sample_systems({.count = 300, .shortest_period = 0.03, .longest_period = 1, .dampings = {0.005}});
  std::vector<double> record = sample_noise(20'000, 0.7, 5);
  for (std::size_t n = 0; n < record.size(); ++n) record[n] *= 1 + static_cast<double>(n % 13'000) / 5000;
  const std::vector<double> truth =
      cpu_peaks(systems, record, bank_dt, {.tolerance = 1e-6, .bank = Bank::never});
  const SolverSettings settings{.method = GENERATE(Method::exact, Method::fft), .bank = Bank::always};
  const BankAnswer answer = ask_bank(systems, Motion(record, bank_dt, settings), truth);
  CHECK(answer.error <= settings.tolerance);
  CHECK(answer.served > 0.6);
}

TEST_CASE("a bank finds the peak of an output that is many modes, each too small to lead") {
  ModalBatch systems{
      .modes = 500, .outputs = 1, .damping = std::vector(500, 0.05), .weight = std::vector(500, 1.0)};
  for (std::size_t m = 0; m < systems.modes; ++m)
    systems.frequency.push_back(10 + 1e-3 * static_cast<double>(m));
  const std::vector<double> record = sample_shaking(600, 6);
  const std::vector<double> truth =
      cpu_peaks(systems, record, bank_dt, {.tolerance = 1e-6, .bank = Bank::never});
  const BankAnswer answer = ask_bank(systems, Motion(record, bank_dt, {.bank = Bank::always}), truth);
  CHECK(answer.served == 1);
  CHECK(answer.error <= 1e-3);
}

TEST_CASE("a bank is taken for many damped systems, and never for a spot check") {
  const auto banks = [](std::size_t count, double damping, Bank bank, bool direct = false) {
    const ModalBatch systems =
        sample_systems({.count = count, .shortest_period = 0.5, .longest_period = 1, .dampings = {damping}});
    const PreparedSystems prepared(systems);
    const Motion motion(sample_shaking(6000, 1), bank_dt, {.bank = bank});
    ElasticTask task = task_of_all(prepared, motion);
    task.direct = direct;
    return plan_banks(task, motion.ground({})).size();
  };
  CHECK(banks(20'000, 0.05, Bank::automatic) == 1);
  CHECK(banks(200, 0.05, Bank::automatic) == 0);
  CHECK(banks(200, 0.05, Bank::always) == 1);
  CHECK(banks(20'000, 0.05, Bank::never) == 0);
  CHECK(banks(200, 0, Bank::always) == 0);
  CHECK(banks(200, 0.05, Bank::always, true) == 0);
}

}  // namespace eccentra::test
