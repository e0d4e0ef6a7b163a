#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace eccentra {

enum class Method { exact, newmark, fft };
enum class Interpolation { linear, band_limited };
enum class Precision { automatic, binary32, binary64 };
enum class Bank { automatic, always, never };

/// Single precision is not tried at tolerances finer than this.
inline constexpr double finest_single_tolerance = 1e-4;

/// How peaks are computed: the `[solver]` table of a campaign.
struct SolverSettings {
  Method method = Method::exact;
  double tolerance = 1e-3;
  Interpolation interpolation = Interpolation::linear;
  Precision precision = Precision::automatic;
  double beta = 0.25;  ///< Newmark's parameters.
  double gamma = 0.5;
  /// Newmark only. When set, the textbook scheme runs at dt/substeps with sampled peaks, and the
  /// tolerance does not apply.
  std::optional<int> substeps;
  /// Whether the CPU interpolates modes from a bank of oscillators. By default, where that saves time.
  Bank bank = Bank::automatic;

  bool operator==(const SolverSettings&) const = default;
};

/// The spellings that campaign files use.
std::string name_of(Method method);
std::string name_of(Interpolation interpolation);
std::string name_of(Precision precision);
std::string name_of(Bank bank);

/// @throws InputError naming the nearest known spelling.
Method parse_method(std::string_view name);
Interpolation parse_interpolation(std::string_view name);
Precision parse_precision(std::string_view name);
Bank parse_bank(std::string_view name);

/// @throws InputError if a value is out of range or the values contradict each other.
void validate(const SolverSettings& settings);

/// Checks that a mode of circular frequency `frequency` [rad/s] can be solved on a record of step `dt` [s].
/// @throws InputError if the mode is too stiff or too soft for that step, or Newmark's scheme unstable.
void validate_mode(const SolverSettings& settings, double frequency, double damping, double dt);

}  // namespace eccentra
