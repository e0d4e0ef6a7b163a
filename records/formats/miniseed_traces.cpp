#include "records/formats/miniseed_traces.hpp"

#ifdef ECCENTRA_HAS_LIBMSEED
#include <fmt/format.h>
#include <libmseed.h>

#include <algorithm>
#include <cstdint>
#include <mutex>

#include "records/limits.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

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

}  // namespace

std::vector<SeedTrace> read_traces(const FileContent& file) {
  std::vector<SeedTrace> traces;
  Decoder decoder(file);
  while (const MSRecord* record = decoder.next()) {
    if (record->encoding == DE_ASCII || record->samplecnt <= 0 || !(record->samprate > 0)) continue;
    const SeedName name{printable(record->network), printable(record->station), printable(record->location),
                        printable(record->channel)};
    auto trace = std::ranges::find_if(traces, [&](const SeedTrace& t) { return t.name == name; });
    if (trace == traces.end()) trace = traces.insert(trace, SeedTrace{name});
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

bool has_libmseed() { return true; }

}  // namespace eccentra
#else
bool eccentra::has_libmseed() { return false; }

std::vector<eccentra::SeedTrace> eccentra::read_traces(const FileContent& file) {
  throw InputError(
      file.name,
      "it is miniSEED, but this program was built without libmseed; install libmseed 2 and build "
      "again, or convert the file to SAC or text");
}
#endif
