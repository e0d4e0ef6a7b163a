#include "records/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/formats.hpp"
#include "records/limits.hpp"
#include "records/signal/sampling.hpp"
#include "records/signal/series.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace reading {

using Notes = std::vector<std::string>;

constexpr double credible_peak = 5 * gravity;
constexpr double smallest_peak = 1e-20;  // [m/s^2]; beyond these, squares leave single precision's range
constexpr double largest_peak = 1e15;

bool differ(double one, double other, double tolerance) {
  return std::abs(one - other) > tolerance * std::abs(other);
}

/// The acceleration [m/s^2] for a value of 1.
double scale_of(Channel& channel, const std::string& format, const ReadOptions& options) {
  if (channel.to_si) {
    if (options.units && differ(*options.units, *channel.to_si, 1e-9) && format == "text")
      channel.notes.emplace_back("the file's own units are used, not the units option");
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
        how_to_set("sensitivity", "213945")));
  if (options.units) return *options.units;
  throw InputError(fmt::format("{}; {} (or m/s2, cm/s2, ...)",
                               format == "sac"
                                   ? "SAC files cannot be trusted to be in the units that they declare"
                                   : "the file does not state its units clearly",
                               how_to_set("units", "g")));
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
                    odd, times[odd - 1], times[odd], how_to_set("resample", "0.005")));
  }
  if (!((times.back() - times.front()) / *options.resample < most_samples))
    throw InputError(
        fmt::format("resampling gives more than the limit of {} samples; raise resample", most_samples));
  channel.values = resampled(times, channel.values, *options.resample);
  channel.stated_peak.reset();
  processing = fmt::format("uneven samples interpolated linearly to {} s", *options.resample);
  return *options.resample;
}

double step_of(Channel& channel, const std::string& format, const ReadOptions& options,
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
  if (step && options.dt && differ(*options.dt, *step, 1e-6) && format == "text")
    channel.notes.emplace_back("the file's own time step is used, not the dt option");
  if (!step) step = options.dt;
  if (!step) throw InputError("the file states no time step; " + how_to_set("dt", "0.01") + " (in seconds)");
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
  const auto odd =
      std::find_if_not(samples.begin(), samples.end(), [](double value) { return std::isfinite(value); });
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
  if (std::abs(mean_of(record.acceleration)) > 0.05 * peak)
    notes.push_back("the mean is over 5% of the peak; if that is an offset, " +
                    how_to_set("detrend", "mean"));
  if (record.uncorrected && !options.processing.highpass)
    notes.emplace_back("uncorrected data, whose long periods may be noise; consider setting highpass");
}

Record make_record(Channel& channel, const std::string& format, const ReadOptions& options) {
  Record record{.format = format,
                .direction = channel.direction,
                .group = printable(channel.recording),
                .orientation = channel.orientation,
                .start = channel.start};
  if (!channel.fault.empty()) throw InputError(channel.fault);
  check_count(channel.values.size());
  const double scale = scale_of(channel, format, options);
  record.dt = step_of(channel, format, options, record.processing);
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
  process(record, options.processing);
  if (!record.processing.empty()) peak = checked_peak(record.acceleration);
  note_doubts(record, peak, options, channel.notes);
  return record;
}

/// What tells channel `index` from the others of its file: its direction if that is unique, else its number.
std::string channel_suffix(const std::vector<Channel>& channels, std::size_t index) {
  if (channels.size() == 1) return "";
  const std::string& direction = channels[index].direction;
  const auto alike = std::count_if(channels.begin(), channels.end(),
                                   [&](const Channel& other) { return other.direction == direction; });
  if (direction.empty()) return fmt::format("_{}", index + 1);
  return alike == 1 ? "_" + direction : fmt::format("_{}_{}", index + 1, direction);
}

/// Marks the channels that the user named. A number is a position, unless the file has fewer channels.
std::vector<bool> chosen_channels(const std::string& name, const std::vector<Channel>& channels,
                                  const std::vector<std::string>& wanted) {
  std::vector<bool> chosen(channels.size(), wanted.empty());
  for (const std::string& word : wanted) {
    std::vector<std::size_t> by_number;
    std::vector<std::size_t> by_direction;
    std::string known;
    for (std::size_t c = 0; c < channels.size(); ++c) {
      if (word == std::to_string(c + 1)) by_number.push_back(c);
      if (lowered(word) == lowered(channels[c].direction)) by_direction.push_back(c);
      known += fmt::format("{}{}{}", c == 0 ? "" : ", ", c + 1,
                           channels[c].direction.empty() ? "" : " (" + channels[c].direction + ")");
    }
    if (by_number.empty() && by_direction.empty())
      throw InputError(name,
                       fmt::format("it has no channel {}; set channels from: {}", excerpt(word), known));
    for (const std::size_t c : by_number.empty() ? by_direction : by_number) chosen[c] = true;
  }
  return chosen;
}

}  // namespace reading
}  // namespace

FileRecords read_records(const std::string& name, std::string bytes, const ReadOptions& options,
                         const std::function<const Inventory&()>& inventory) {
  using namespace reading;
  ParsedFile parsed = parse_file(name, std::move(bytes), options, inventory);
  const std::vector<bool> chosen = chosen_channels(name, parsed.channels, options.channels);
  FileRecords file;
  for (std::size_t c = 0; c < parsed.channels.size(); ++c) {
    if (!chosen[c]) continue;
    Channel& channel = parsed.channels[c];
    const std::string suffix = channel_suffix(parsed.channels, c);
    if (channel.orientation == Orientation::vertical && !options.vertical && options.channels.empty()) {
      file.verticals.push_back(suffix);
      continue;
    }
    try {
      file.records.push_back(make_record(channel, parsed.format, options));
    } catch (const InputError& error) {
      throw InputError(suffix.empty() ? name : fmt::format("{}, channel {}", name, c + 1), error.what());
    }
    file.records.back().name = suffix;
    for (const std::string& note : channel.notes)
      if (std::find(file.notes.begin(), file.notes.end(), note) == file.notes.end())
        file.notes.push_back(note);
  }
  return file;
}

Record adopt_record(Record given, const ReadOptions& options, const Warn& warn) {
  const std::string where = "the array " + excerpt(given.name);
  Channel channel{
      .values = std::move(given.acceleration), .start = given.start, .uncorrected = given.uncorrected};
  if (given.dt != 0) {
    channel.dt = given.dt;
    channel.to_si = 1;
  } else if (!options.dt || !(options.units || options.sensitivity)) {
    throw InputError(where, R"(bare numbers need both dt and units beside them, such as 0.01 and "g")");
  }
  try {
    Record made = reading::make_record(channel, "array", options);
    given.acceleration = std::move(made.acceleration);
    given.dt = made.dt;
    given.start = made.start;
    given.uncorrected = made.uncorrected;
    given.processing += (given.processing.empty() || made.processing.empty() ? "" : "; ") + made.processing;
  } catch (const InputError& error) {
    throw InputError(where, error.what());
  }
  for (const std::string& note : channel.notes) warn(fmt::format("{}: {}", where, note));
  return given;
}

}  // namespace eccentra
