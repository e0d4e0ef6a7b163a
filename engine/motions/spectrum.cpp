#include "engine/motions/spectrum.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "kernels/cpu_processor.hpp"
#include "records/signal/series.hpp"
#include "records/text/numbers.hpp"
#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {
namespace spectra {

constexpr SolverSettings settings{.tolerance = 1e-6, .precision = Precision::binary64};
constexpr std::size_t directions = 180;

double frequency_of(double period) { return 2 * std::numbers::pi / period; }

void check_periods(const Record& record, const Oscillators& oscillators) {
  validate(oscillators);
  at_place(record.name, [&] {
    for (const double period : oscillators.periods) {
      if (period == 0) continue;
      validate_period(period, record.dt);
      validate_mode(settings, frequency_of(period), oscillators.damping, record.dt);
    }
  });
}

/// For each period the true peak displacement or, at period 0, the peak of the ground's acceleration.
std::vector<double> true_peaks(std::span<const double> ground, double dt, const Oscillators& oscillators,
                               const SolverSettings& solver = settings) {
  check_interrupt();
  ModalBatch batch{.modes = 1, .outputs = 1};
  for (const double period : oscillators.periods)
    if (period > 0) batch.frequency.push_back(frequency_of(period));
  batch.damping.assign(batch.size(), oscillators.damping);
  batch.weight.assign(batch.size(), 1);
  const double pga = peak_of(ground);
  const std::vector<double> flexible =
      pga > 0 && batch.size() > 0 ? cpu_peaks(batch, ground, dt, solver) : std::vector<double>(batch.size());
  std::vector<double> peaks;
  peaks.reserve(oscillators.periods.size());
  auto next = flexible.begin();
  for (const double period : oscillators.periods) peaks.push_back(period > 0 ? *next++ : pga);
  return peaks;
}

/// Adds the next period's values from its peak, which is as true_peaks() gives it.
void append_peak(ResponseSpectrum& spectrum, double peak) {
  const double period = spectrum.oscillators.periods[spectrum.sd.size()];
  const double frequency = period > 0 ? frequency_of(period) : 0;
  spectrum.sd.push_back(period > 0 ? peak : 0);
  spectrum.psv.push_back(frequency * peak);
  spectrum.psa.push_back(period > 0 ? frequency * frequency * peak : peak);
}

std::vector<double> along(std::span<const double> one, std::span<const double> other, std::size_t direction,
                          std::size_t count = directions) {
  const double angle = std::numbers::pi * static_cast<double>(direction) / static_cast<double>(count);
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  std::vector<double> turned(one.size());
  for (std::size_t i = 0; i < turned.size(); ++i) turned[i] = cosine * one[i] + sine * other[i];
  return turned;
}

/// The peak of a sampled path in the plane along each direction.
std::vector<double> peaks_around(const std::vector<double>& x, const std::vector<double>& y) {
  // Only a point beyond the least of all the peaks can be one, and a few points bound that from below.
  std::vector<double> peaks(directions);
  for (const std::size_t stride : {64, 1}) {
    const double least = *std::min_element(peaks.begin(), peaks.end());
    std::vector<double> far_x;
    std::vector<double> far_y;
    for (std::size_t i = 0; i < x.size(); i += stride) {
      if (x[i] * x[i] + y[i] * y[i] < least * least) continue;
      far_x.push_back(x[i]);
      far_y.push_back(y[i]);
    }
    for (std::size_t d = 0; d < directions; ++d)
      peaks[d] = std::max(peaks[d], peak_of(along(far_x, far_y, d)));
  }
  return peaks;
}

/// Peaks as [period][direction].
std::vector<std::vector<double>> rotated_peaks(const HorizontalPair& pair, const Oscillators& oscillators) {
  const std::vector<double>& periods = oscillators.periods;
  std::vector peaks(periods.size(), std::vector<double>(directions));
  if (oscillators.rule == PeakRule::agency) {
    tbb::parallel_for(std::size_t{0}, periods.size(), [&](std::size_t p) {
      check_interrupt();
      const auto response = [&](const Record& record) {
        return periods[p] > 0 ? agency_displacements(record, periods[p], oscillators.damping)
                              : record.acceleration;
      };
      peaks[p] = peaks_around(response(pair.first), response(pair.second));
    });
    return peaks;
  }
  tbb::parallel_for(std::size_t{0}, directions, [&](std::size_t d) {
    const std::vector<double> found =
        true_peaks(along(pair.first.acceleration, pair.second.acceleration, d), pair.first.dt, oscillators);
    for (std::size_t p = 0; p < periods.size(); ++p) peaks[p][d] = found[p];
  });
  return peaks;
}

}  // namespace spectra
}  // namespace

std::vector<double> usual_periods() {
  std::vector<double> periods(100);
  for (std::size_t i = 0; i < periods.size(); ++i)
    periods[i] = round_to_digits(std::pow(10.0, static_cast<double>(i) / 33 - 2), 3);
  return periods;
}

void validate(const Oscillators& oscillators) {
  validate_damping(oscillators.damping);
  for (const double period : oscillators.periods)
    if (!(period >= 0 && std::isfinite(period)))
      throw InputError(fmt::format("a period is {:g}; periods are in seconds, 0 or more", period));
}

ResponseSpectrum response_spectrum(const Record& record, const Oscillators& oscillators) {
  using namespace spectra;
  check_periods(record, oscillators);
  const std::vector<double>& periods = oscillators.periods;
  ResponseSpectrum spectrum{record.name, record.direction, record.processing, oscillators};
  const bool continuous = oscillators.rule == PeakRule::continuous;
  spectrum.sa.assign(periods.size(), peak_of(record.acceleration));
  std::vector<double> peaks =
      continuous ? true_peaks(record.acceleration, record.dt, oscillators) : spectrum.sa;
  // The kernels find only true peaks of displacement; the rest is left to the scalar oscillator.
  tbb::parallel_for(std::size_t{0}, periods.size(), [&](std::size_t p) {
    if (periods[p] == 0) return;
    check_interrupt();
    const OscillatorPeaks found =
        continuous
            ? OscillatorPeaks{peaks[p], peak_absolute_acceleration(record, periods[p], oscillators.damping)}
            : oscillator_peaks(record, periods[p], oscillators.damping, oscillators.rule);
    peaks[p] = found.displacement;
    spectrum.sa[p] = found.absolute_acceleration;
  });
  for (const double peak : peaks) append_peak(spectrum, peak);
  return spectrum;
}

std::vector<double> pseudo_accelerations(const Record& record, const std::vector<double>& periods,
                                         double tolerance) {
  using namespace spectra;
  ResponseSpectrum spectrum{.oscillators = {periods}};
  check_periods(record, spectrum.oscillators);
  for (const double peak :
       true_peaks(record.acceleration, record.dt, spectrum.oscillators, {.tolerance = tolerance}))
    append_peak(spectrum, peak);
  return spectrum.psa;
}

std::vector<double> largest_pseudo_accelerations(const HorizontalPair& pair,
                                                 const std::vector<double>& periods, std::size_t directions,
                                                 double tolerance) {
  std::vector<double> largest(periods.size());
  Record turned{.name = pair.first.name, .dt = pair.first.dt};
  for (std::size_t d = 0; d < directions; ++d) {
    turned.acceleration = spectra::along(pair.first.acceleration, pair.second.acceleration, d, directions);
    const std::vector<double> found = pseudo_accelerations(turned, periods, tolerance);
    for (std::size_t p = 0; p < periods.size(); ++p) largest[p] = std::max(largest[p], found[p]);
  }
  return largest;
}

std::vector<ResponseSpectrum> rotated_spectra(const HorizontalPair& pair, const Oscillators& oscillators) {
  using namespace spectra;
  check_periods(pair.first, oscillators);
  const std::string name = pair.first.name + " + " + pair.second.name;
  const std::string& one = pair.first.processing;
  const std::string& other = pair.second.processing;
  const std::string processing = one == other ? one : one + " + " + other;
  ResponseSpectrum median{name, "RotD50", processing, oscillators};
  ResponseSpectrum largest{name, "RotD100", processing, oscillators};
  for (std::vector<double>& peaks : rotated_peaks(pair, oscillators)) {
    std::sort(peaks.begin(), peaks.end());
    append_peak(median, (peaks[directions / 2 - 1] + peaks[directions / 2]) / 2);
    append_peak(largest, peaks.back());
  }
  return {median, largest};
}

std::vector<ResponseSpectrum> response_spectra(const RecordSet& records,
                                               const std::vector<Oscillators>& families, bool rotd,
                                               const Warn& warn) {
  const auto pairs = rotd ? find_pairs(records, warn) : std::vector<std::array<std::size_t, 2>>();
  std::vector<ResponseSpectrum> all;
  for (std::size_t i = 0; i < records.index().size(); ++i) {
    const auto record = records.load(i);
    for (const Oscillators& family : families) all.push_back(response_spectrum(*record, family));
  }
  for (const auto& [first, second] : pairs) {
    const HorizontalPair pair = align_pair(*records.load(first), *records.load(second));
    for (const Oscillators& family : families)
      for (ResponseSpectrum& spectrum : rotated_spectra(pair, family)) all.push_back(std::move(spectrum));
  }
  return all;
}

}  // namespace eccentra
