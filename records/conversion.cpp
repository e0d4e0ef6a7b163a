#include "records/conversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/limits.hpp"
#include "records/rotation.hpp"
#include "records/signal/sampling.hpp"
#include "records/signal/series.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace conversion {

using Notes = std::vector<std::string>;

constexpr double credible_peak = 5 * gravity;
constexpr double quietest_ground = 1e-8;  // [m/s^2]
constexpr double smallest_peak = 1e-20;   // [m/s^2]; beyond these, squares leave single precision's range
constexpr double largest_peak = 1e15;

bool differ(double one, double other, double tolerance) {
  return std::abs(one - other) > tolerance * std::abs(other);
}

/// The acceleration [m/s^2] for a value of 1.
double scale_of(Channel& channel, const std::string& format, const HeaderClues& clues,
                const ReadOptions& options) {
  if (has_angular_units(options)) return options.units.value();
  if (channel.to_si) {
    if (options.units && differ(*options.units, *channel.to_si, 1e-9))
      channel.notes.emplace_back(
          "the file's own units are used, not the units option, which contradicts them");
    return *channel.to_si;
  }
  if (options.sensitivity && (channel.counts || !options.units || all_whole(channel.values))) {
    channel.counts = true;
    return 1 / *options.sensitivity;
  }
  if (channel.counts)
    throw InputError(fmt::format(
        "its samples are counts, and their sensitivity is unknown; {}{} (counts per m/s2)",
        format == "miniseed" ? "put StationXML that covers this channel and time beside the file, or " : "",
        how_to_set("sensitivity")));
  if (!options.units)
    throw InputError(fmt::format("{}; {}{}",
                                 format == "sac"
                                     ? "SAC files cannot be trusted to be in the units that they declare"
                                     : "the file does not state its units clearly",
                                 how_to_set("units"), clues.about_units()));
  if (const auto lines = clues.against_units(*options.units, *options.units * peak_of(channel.values)))
    channel.notes.push_back("the units option is used, but the header seems to say otherwise: " + *lines);
  return *options.units;
}

/// Gives a channel with uneven times the step that the user asked for.
double resample(Channel& channel, const ReadOptions& options, std::string& processing) {
  const std::vector<double>& times = channel.times;
  if (const auto back = std::is_sorted_until(times.begin(), times.end()); back != times.end())
    throw InputError(
        fmt::format("its time goes back from {:g} s to {:g} s at sample {}; put the rows in order, or "
                    "keep one record to a file",
                    back[-1], *back, back - times.begin() + 1));
  if (!options.resample) {
    const std::size_t odd = oddest_step(times);
    throw InputError(
        fmt::format("its time steps are uneven: sample {} is at {:g} s and the next at {:g} s. If no "
                    "rows are missing, interpolate: {}",
                    odd, times[odd - 1], times[odd], how_to_set("resample")));
  }
  if (!((times.back() - times.front()) / *options.resample < most_samples))
    throw InputError(
        fmt::format("resampling gives more than the limit of {} samples; raise resample", most_samples));
  channel.values = resampled(times, channel.values, *options.resample);
  channel.stated_peak.reset();
  processing = fmt::format("uneven samples interpolated linearly to {} s", *options.resample);
  return *options.resample;
}

double step_of(Channel& channel, const HeaderClues& clues, const ReadOptions& options,
               std::string& processing) {
  std::optional<double> step = channel.dt;
  if (!channel.times.empty()) {
    step = uniform_step(channel.times);
    if (!step) return resample(channel, options, processing);
    if (channel.dt && differ(*channel.dt, *step, 0.02))
      throw InputError(
          fmt::format("its header states a step of {:g} s, but its times rise by {:g} s; correct the "
                      "one that is wrong",
                      *channel.dt, *step));
  }
  if (step && options.dt && differ(*options.dt, *step, 1e-6))
    channel.notes.push_back(fmt::format(
        "the file's own time step of {:g} s is used, not the dt option, which contradicts it", *step));
  if (!step) {
    if (!options.dt)
      throw InputError("the file does not state its time step clearly; " + how_to_set("dt") +
                       clues.about_step());
    step = options.dt;
    if (const auto lines = clues.against_step(*step))
      channel.notes.push_back("the dt option is used, but the header seems to say otherwise: " + *lines);
    if (channel.values.front() == *step && std::abs(channel.values[1]) < *step / 10)
      channel.notes.emplace_back("its first value equals the time step; remove it if it is not a sample");
  }
  if (!(*step >= shortest_step && *step <= longest_step))
    throw InputError(fmt::format("its time step is {:g} s, but must be from {:g} to {:g} s; correct the file",
                                 *step, shortest_step, longest_step));
  return *step;
}

void check_count(std::size_t samples) {
  if (samples < 2) throw InputError("a record needs at least two samples; the file may be truncated");
  if (samples > most_samples)
    throw InputError(
        fmt::format("it has {} samples, but the limit is {}; cut the record", samples, most_samples));
}

/// The peak of samples that can be analysed.
double checked_peak(const std::vector<double>& samples) {
  check_count(samples.size());
  const auto odd = std::ranges::find_if_not(samples, [](double value) { return std::isfinite(value); });
  if (odd != samples.end())
    throw InputError(
        fmt::format("sample {} is NaN or infinite; repair or replace the file", odd - samples.begin() + 1));
  const double peak = peak_of(samples);
  if (peak == 0)
    throw InputError("every sample is zero; leave out the file, or set channels to its other channels");
  if (peak < smallest_peak || peak > largest_peak)
    throw InputError(
        fmt::format("its peak of {:g} m/s2 is no ground motion; check its units and scale", peak));
  return peak;
}

void note_doubts(const Record& record, double peak, const ReadOptions& options, Notes& notes) {
  if (peak > credible_peak) notes.emplace_back("the peak is above 5 g; check the units");
  if (record.uncorrected && !options.processing.highpass)
    notes.emplace_back("uncorrected data, whose long periods may be noise; consider setting highpass");
  if (!record.direction.empty() && record.orientation == Orientation::unknown && !has_angular_units(options))
    notes.push_back(
        "its direction, " + excerpt(record.direction) +
        ", is not understood, so it counts as horizontal; a list's direction column can correct that");
}

}  // namespace conversion
}  // namespace

Record make_record(Channel& channel, const std::string& format, const HeaderClues& clues,
                   const ReadOptions& options) {
  using namespace conversion;
  Record record{.format = format,
                .direction = channel.direction,
                .group = printable(channel.recording),
                .orientation = channel.orientation,
                .start = channel.start,
                .azimuth = channel.azimuth,
                .metadata = options.metadata};
  complete_metadata(record.metadata, credible_metadata(channel.metadata));
  if (!channel.fault.empty()) throw InputError(channel.fault);
  check_count(channel.values.size());
  const double scale = scale_of(channel, format, clues, options);
  record.dt = step_of(channel, clues, options, record.processing);
  record.uncorrected = channel.uncorrected || channel.counts;
  record.acceleration = std::move(channel.values);
  if (channel.counts) {
    checked_peak(record.acceleration);
    remove_mean(record.acceleration);
  }
  for (double& sample : record.acceleration) sample *= scale;
  double peak = checked_peak(record.acceleration);
  constexpr double header_rounding = 1e-5;  // [m/s^2]: headers give three decimals of a gal
  if (channel.stated_peak && std::abs(std::abs(*channel.stated_peak) - peak) > 0.02 * peak + header_rounding)
    channel.notes.push_back(
        fmt::format("the header states a peak of {:.4g} m/s2, but the samples reach {:.4g}",
                    std::abs(*channel.stated_peak), peak));
  if (peak < quietest_ground && !options.insist)
    channel.notes.push_back(
        fmt::format("its peak is only {:.2g} m/s2, so it seems to be a dead channel", peak));
  if (const auto line = format == "text" && !options.processing.scale ? clues.factor() : std::nullopt)
    channel.notes.push_back("the factor in its header is not applied: " + *line);
  // A low-pass filter keeps an offset, but its pads would hide it.
  const double mean = mean_of(record.acceleration) / peak;
  const Processing& steps = options.processing;
  process(record, steps);
  if (!record.processing.empty()) peak = checked_peak(record.acceleration);
  const bool padded = steps.lowpass && !steps.highpass && steps.detrend == Detrend::none;
  if (std::abs(padded ? mean : mean_of(record.acceleration) / peak) > 0.05)
    channel.notes.push_back("the mean is over 5% of the peak; if that is an offset, " +
                            how_to_set("detrend", "mean"));
  note_doubts(record, peak, options, channel.notes);
  return record;
}

}  // namespace eccentra
