#include "records/signal/processing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "records/limits.hpp"
#include "records/signal/filter.hpp"
#include "records/signal/oscillator.hpp"
#include "records/signal/series.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr int default_filter_order = 4;
constexpr double default_scale_damping = 0.05;

void note_step(Record& record, const std::string& step) {
  record.processing += (record.processing.empty() ? "" : "; ") + step;
}

void trim_record(Record& record, const Processing& processing) {
  std::vector<double>& samples = record.acceleration;
  const auto final_sample = static_cast<double>(samples.size() - 1);
  constexpr double slack = 1e-6;  // of a step, so that a time on a sample keeps it
  const double first = std::ceil(processing.trim_start.value_or(0) / record.dt - slack);
  const double last =
      std::min(final_sample, std::floor(processing.trim_end.value_or(HUGE_VAL) / record.dt + slack));
  if (first >= last)
    throw InputError(
        fmt::format("trimming leaves fewer than two samples of a record that lasts {:g} s; change "
                    "trim_start or trim_end",
                    final_sample * record.dt));
  samples.resize(static_cast<std::size_t>(last) + 1);
  samples.erase(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(first));
  if (record.start) *record.start += first * record.dt;
  note_step(record, fmt::format("trimmed to {:g}-{:g} s", std::abs(first) * record.dt, last * record.dt));
}

/// Whether the record's ends lie at its mean rather than at zero. Against the pads, each would then be a
/// jump, which a high-pass filter turns into a pulse.
bool rests_on_offset(std::span<const double> samples) {
  const std::size_t end = samples.size() / 50 + 1;
  const double first = mean_of(samples.first(end));
  const double last = mean_of(samples.last(end));
  const double mean = mean_of(samples);
  return std::abs(mean) > 1e-4 * peak_of(samples) &&
         std::abs(first - mean) + std::abs(last - mean) < std::abs(first) + std::abs(last);
}

void filter_record(Record& record, const Processing& processing) {
  const int order = processing.filter_order.value_or(default_filter_order);
  const double nyquist = 0.5 / record.dt;
  std::vector<Biquad> sections;
  std::string corners;
  const auto add_corner = [&](Band band, const char* key, double corner) {
    if (corner >= nyquist)
      throw InputError(
          fmt::format("{} is {:g} Hz, but a step of {:g} s holds nothing from {:g} Hz up; lower it", key,
                      corner, record.dt, nyquist));
    for (const Biquad& section : butterworth(band, order, corner, record.dt)) sections.push_back(section);
    corners += fmt::format("{} {} Hz, ", key, corner);
  };
  if (processing.highpass) add_corner(Band::high, "highpass", *processing.highpass);
  if (processing.lowpass) add_corner(Band::low, "lowpass", *processing.lowpass);

  // The pads hold the filter's transients. They stay: without them, velocity and displacement drift.
  const double lowest = processing.highpass ? *processing.highpass : processing.lowpass.value_or(nyquist);
  const double pad = std::ceil(1.5 * order / lowest / record.dt);
  std::vector<double>& samples = record.acceleration;
  if (2 * pad + static_cast<double>(samples.size()) > most_samples)
    throw InputError(
        fmt::format("a filter corner of {:g} Hz needs pads that take the record past {} samples; "
                    "raise the corner",
                    lowest, most_samples));
  samples.insert(samples.begin(), static_cast<std::size_t>(pad), 0.0);
  samples.insert(samples.end(), static_cast<std::size_t>(pad), 0.0);
  if (record.start) *record.start -= pad * record.dt;
  filter_both_ways(sections, samples);
  note_step(record, fmt::format("zero-phase Butterworth of order {}, {}padded by {:g} s at each end", order,
                                corners, pad * record.dt));
}

}  // namespace

void scale_record(Record& record, double factor, const std::string& aim) {
  for (double& sample : record.acceleration) sample *= factor;
  record.factor *= factor;
  note_step(record, fmt::format("scaled by {:.9g}{}", factor, aim));
}

double factor_to_target(const Record& record, const Processing& processing) {
  const double pga = peak_of(record.acceleration);
  if (pga == 0) throw InputError("every sample that is kept is zero, so the record cannot be scaled");
  if (processing.scale_to_pga) return *processing.scale_to_pga / pga;
  const double period = processing.scale_period.value();
  const double frequency = 2 * std::numbers::pi / period;
  const OscillatorPeaks peaks = oscillator_peaks(
      record, period, processing.scale_damping.value_or(default_scale_damping), PeakRule::continuous);
  return processing.scale_to_sa.value() / (frequency * frequency * peaks.displacement);
}

std::string target_text(const Processing& processing) {
  if (processing.scale_to_pga) return fmt::format("PGA = {:.9g} m/s2", *processing.scale_to_pga);
  return fmt::format("PSa({} s, damping {}) = {:.9g} m/s2", processing.scale_period.value(),
                     processing.scale_damping.value_or(default_scale_damping),
                     processing.scale_to_sa.value());
}

void validate(const Processing& processing) {
  if (processing.trim_start && processing.trim_end && *processing.trim_start >= *processing.trim_end)
    throw InputError("trim_start must be less than trim_end");
  if (processing.highpass && processing.lowpass && *processing.highpass >= *processing.lowpass)
    throw InputError("highpass is the low corner of the pass band and lowpass the high one; swap them");
  if (processing.filter_order && !processing.highpass && !processing.lowpass)
    throw InputError("filter_order has no effect without a corner; set highpass or lowpass");
  if (int{processing.scale.has_value()} + int{processing.scale_to_pga.has_value()} +
          int{processing.scale_to_sa.has_value()} >
      1)
    throw InputError("scale, scale_to_pga and scale_to_sa exclude each other; keep one");
  if (processing.scale_to_sa && !processing.scale_period)
    throw InputError("scale_to_sa needs the period that it applies to; set scale_period");
  if (!processing.scale_to_sa && (processing.scale_period || processing.scale_damping))
    throw InputError("scale_period and scale_damping have no effect alone; set scale_to_sa");
  if (processing.scale_pair && !processing.has_target())
    throw InputError("scale_pair has no effect alone; set scale_to_pga or scale_to_sa");
}

void process(Record& record, const Processing& processing) {
  validate(processing);
  if (processing.trim_start || processing.trim_end) trim_record(record, processing);
  if (processing.detrend != Detrend::none || (processing.highpass && rests_on_offset(record.acceleration))) {
    const double before = peak_of(record.acceleration);
    const bool linear = processing.detrend == Detrend::linear;
    (linear ? remove_trend : remove_mean)(record.acceleration);
    if (peak_of(record.acceleration) <= 1e-12 * before)
      throw InputError(
          "nothing but rounding error is left of this record without its mean or trend; leave it out");
    note_step(record, linear ? "linear trend removed" : "mean removed");
  }
  if (processing.highpass || processing.lowpass) filter_record(record, processing);
  if (processing.scale) scale_record(record, *processing.scale, "");
  if (processing.has_target() && !processing.scales_jointly())
    scale_record(record, factor_to_target(record, processing), " to " + target_text(processing));
}

}  // namespace eccentra
