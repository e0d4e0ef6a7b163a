// miniSEED 2. libmseed decodes each record; this file joins them into channels.

#include <fmt/core.h>
#include <libmseed.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <utility>

#include "records/formats/formats.hpp"
#include "records/formats/seed_channel.hpp"
#include "records/limits.hpp"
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

/// The samples of one record.
struct Segment {
  double start = 0;  ///< [s since 1970]
  double rate = 0;   ///< [Hz]
  std::vector<double> values;

  bool operator==(const Segment&) const = default;
};

struct Trace {
  SeedName name;
  std::vector<Segment> segments;
  std::size_t samples = 0;
  bool integers = true;
};

/// Steps through a file's records. libmseed 2 keeps global state, so only one of these exists at a time.
class Decoder {
 public:
  // libmseed follows offsets in a record before it checks them, so the copy has room for the largest.
  explicit Decoder(const FileContent& file)
      : lock_(mutex), file_(file), bytes_(std::string(file.bytes).append(1 << 17, '\0')) {
    ms_loginit(hear, "", hear, "");
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { msr_free(&record_); }

  /// The next record's header, or null at the end.
  const MSRecord* next() {
    if (record_ != nullptr) offset_ += static_cast<std::size_t>(record_->reclen);
    if (file_.bytes.find_first_not_of({" \0", 2}, offset_) == std::string_view::npos) return nullptr;
    parse(false);
    if (record_->Blkt1000 == nullptr) fail("lacks blockette 1000, which gives its encoding");
    return record_;
  }

  std::vector<double> samples() {
    if (record_->fsdh->data_offset + record_->samplecnt * least_sample_bytes() > record_->reclen)
      fail("claims more samples than it has room for");
    parse(true);
    if (record_->numsamples != record_->samplecnt) fail("has fewer samples than it claims");
    if (contains(complaints, "integrity")) fail("fails the check of its last sample");
    if (record_->sampletype == 'i') return copy<std::int32_t>();
    return record_->sampletype == 'f' ? copy<float>() : copy<double>();
  }

 private:
  static inline std::mutex mutex;
  static inline std::string complaints;

  static void hear(char* message) { complaints += message; }

  [[noreturn]] void fail(const std::string& fault) const {
    throw InputError(file_.name, fmt::format("the miniSEED record at byte {} {}; download the file again",
                                             offset_, fault));
  }

  void parse(bool with_samples) {
    complaints.clear();
    const auto left = static_cast<int>(file_.bytes.size() - offset_);
    const int status = msr_parse(&bytes_[offset_], left, &record_, -1, with_samples ? 1 : 0, 0);
    if (status != 0) fail(status > 0 ? "is truncated" : "is damaged");
  }

  std::int64_t least_sample_bytes() const {
    if (record_->encoding == DE_STEIM1 || record_->encoding == DE_STEIM2) return 0;
    if (record_->encoding == DE_FLOAT64) return 8;
    if (record_->encoding == DE_FLOAT32 || record_->encoding == DE_INT32) return 4;
    return record_->encoding == DE_GEOSCOPE24 ? 3 : 2;
  }

  template <class Value>
  std::vector<double> copy() const {
    const auto* first = static_cast<const Value*>(record_->datasamples);
    return std::vector<double>(first, first + record_->numsamples);
  }

  std::scoped_lock<std::mutex> lock_;
  const FileContent& file_;
  std::string bytes_;
  std::size_t offset_ = 0;
  MSRecord* record_ = nullptr;
};

/// The time series of a file, in the order in which each first appears. Logs are passed over.
std::vector<Trace> read_traces(const FileContent& file) {
  std::vector<Trace> traces;
  Decoder decoder(file);
  while (const MSRecord* record = decoder.next()) {
    if (record->encoding == DE_ASCII || record->samplecnt <= 0 || !(record->samprate > 0)) continue;
    const SeedName name{printable(record->network), printable(record->station), printable(record->location),
                        printable(record->channel)};
    auto trace = std::find_if(traces.begin(), traces.end(), [&](const Trace& t) { return t.name == name; });
    if (trace == traces.end()) trace = traces.insert(trace, Trace{name});
    trace->samples += static_cast<std::size_t>(record->samplecnt);
    if (trace->samples > most_samples || traces.size() > most_channels)
      throw InputError(file.name,
                       fmt::format("it passes the limit of {} samples a channel or {} channels; cut it",
                                   most_samples, most_channels));
    trace->segments.push_back({static_cast<double>(record->starttime) / HPTMODULUS, record->samprate});
    trace->segments.back().values = decoder.samples();
    trace->integers = trace->integers && record->sampletype == 'i';
  }
  return traces;
}

/// Joins a trace's records in the order of their times.
Channel join(Trace& trace) {
  std::vector<Segment>& segments = trace.segments;
  Channel channel = seed_channel(trace.name);
  std::stable_sort(segments.begin(), segments.end(),
                   [](const Segment& a, const Segment& b) { return a.start < b.start; });
  if (const auto end = std::unique(segments.begin(), segments.end()); end != segments.end()) {
    segments.erase(end, segments.end());
    channel.notes.emplace_back("some miniSEED records appear twice; each is used once");
  }
  const double step = 1 / segments.front().rate;
  channel.dt = intended_step(step, 0x1p-23 * step);
  channel.start = segments.front().start;
  channel.values.reserve(trace.samples);
  double due = segments.front().start;
  for (const Segment& segment : segments) {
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
  for (Trace& trace : read_traces(file)) {
    Channel channel = join(trace);
    channel.counts = trace.integers;
    // Fractions have been processed, so StationXML's sensitivity may already have been applied.
    const bool raw = trace.integers || (all_whole(channel.values) && !file.options.units);
    if (const auto quantity = raw ? calibrate(channel, trace.name, file) : std::nullopt) {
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
