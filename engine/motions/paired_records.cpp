#include "engine/motions/pairs.hpp"

#include <algorithm>
#include <utility>

#include "support/checksum.hpp"

namespace eccentra {
namespace {

RecordInfo describe_pair(const Record& first, const Record& second) {
  RecordInfo info = describe(first);
  const RecordInfo other = describe(second);
  info.name += " + " + other.name;
  if (other.source != info.source) info.source += " + " + other.source;
  if (other.processing != info.processing) info.processing += " + " + other.processing;
  complete_metadata(info.metadata, other.metadata);
  info.synthetic = info.synthetic || other.synthetic;
  info.checksum = checksum(std::as_bytes(std::span(&other.checksum, 1)), info.checksum);
  info.pga = std::max(info.pga, other.pga);
  return info;
}

class PairedRecords final : public RecordSet {
 public:
  PairedRecords(std::shared_ptr<const RecordSet> singles, const Warn& warn)
      : singles_(std::move(singles)), pairs_(find_pairs(*singles_, warn, true)) {
    for (std::size_t position = 0; position < pairs_.size(); ++position) {
      const Components pair = load_components(position);
      index_.push_back(describe_pair(*pair[0], *pair[1]));
    }
  }

  const std::vector<RecordInfo>& index() const override { return index_; }
  std::shared_ptr<const Record> load(std::size_t position) const override {
    return load_components(position)[0];
  }
  std::size_t components() const override { return 2; }
  Components load_components(std::size_t position) const override {
    HorizontalPair pair =
        align_pair(*singles_->load(pairs_.at(position)[0]), *singles_->load(pairs_.at(position)[1]));
    if (turns_anticlockwise(pair)) std::swap(pair.first, pair.second);
    return {std::make_shared<Record>(std::move(pair.first)),
            std::make_shared<Record>(std::move(pair.second))};
  }

 private:
  std::shared_ptr<const RecordSet> singles_;
  std::vector<std::array<std::size_t, 2>> pairs_;
  std::vector<RecordInfo> index_;
};

}  // namespace

std::shared_ptr<const RecordSet> pair_records(std::shared_ptr<const RecordSet> records, const Warn& warn) {
  return std::make_shared<PairedRecords>(std::move(records), warn);
}

}  // namespace eccentra
