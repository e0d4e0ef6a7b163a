// miniSEED 2. Joins the decoded records into channels.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/formats.hpp"
#include "records/formats/miniseed_traces.hpp"
#include "records/signal/sampling.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace miniseed {

bool is_version_3(std::string_view head) { return head.starts_with("MS\3"); }

bool recognises(std::string_view head) {
  return is_version_3(head) ||
         (head.size() >= 48 && head.find_first_not_of({"0123456789 \0", 12}) == 6 &&
          contains("DRQM", head.substr(6, 1)) && (head[7] == ' ' || head[7] == 0) && head[24] >= 0 &&
          head[24] <= 23 && head[25] >= 0 && head[25] <= 59 && std::min(head[20], head[21]) <= 8);
}

/// Joins a trace's records in the order of their times.
Channel join(SeedTrace& trace) {
  std::vector<SeedSegment>& segments = trace.segments;
  Channel channel = seed_channel(trace.name);
  std::stable_sort(segments.begin(), segments.end(),
                   [](const SeedSegment& a, const SeedSegment& b) { return a.start < b.start; });
  if (const auto end = std::unique(segments.begin(), segments.end()); end != segments.end()) {
    segments.erase(end, segments.end());
    channel.notes.emplace_back("some miniSEED records appear twice; each is used once");
  }
  const double step = 1 / segments.front().rate;
  channel.dt = intended_step(step, 0x1p-23 * step);
  channel.start = segments.front().start;
  channel.values.reserve(trace.samples);
  double due = segments.front().start;
  for (const SeedSegment& segment : segments) {
    const double late = segment.start - due;
    const double elapsed = due - segments.front().start;
    if (std::abs(segment.rate * step - 1) > 1e-4) {
      channel.fault = fmt::format("its sampling rate changes after {:g} s; cut the file there", elapsed);
    } else if (std::abs(late) > step / 2) {
      channel.fault =
          fmt::format("it has {} of {:.4g} s after {:g} s; download it again, or cut the file there",
                      late > 0 ? "a gap" : "an overlap", std::abs(late), elapsed);
    }
    if (!channel.fault.empty()) break;
    channel.values.insert(channel.values.end(), segment.values.begin(), segment.values.end());
    due = segment.start + static_cast<double>(segment.values.size()) * step;
  }
  return channel;
}

std::vector<Channel> read(const FileContent& file) {
  if (is_version_3(file.bytes)) throw InputError(file.name, "it is miniSEED 3; download it as miniSEED 2");
  // ESM's processed velocity and displacement differ from its acceleration only in their names.
  const std::string name = lowered(file.name.substr(file.name.rfind('/') + 1));
  if (contains(name, ".vel.")) refuse_quantity(file, "velocity");
  if (contains(name, ".dis.")) refuse_quantity(file, "displacement");

  std::vector<Channel> channels;
  std::string other;
  for (SeedTrace& trace : read_traces(file)) {
    Channel channel = join(trace);
    channel.counts = trace.integers;
    // Fractions have been processed, so StationXML's sensitivity may already have been applied.
    const bool raw = trace.integers || (all_whole(channel.values) && !file.options.units);
    if (const auto quantity = calibrate(channel, trace.name, file, raw)) {
      other = *quantity;
    } else {
      channels.push_back(std::move(channel));
    }
  }
  if (channels.empty()) refuse_quantity(file, other.empty() ? "only logs or empty records" : other);
  if (!other.empty())
    for (Channel& channel : channels) channel.notes.push_back("its channels of " + other + " are skipped");
  return channels;
}

}  // namespace miniseed
}  // namespace

const Format miniseed_format{"miniseed", true, miniseed::recognises, miniseed::read};

}  // namespace eccentra
