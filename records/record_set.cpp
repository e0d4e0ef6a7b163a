#include "records/record_set.hpp"
#include "support/interrupt.hpp"

#include <utility>

namespace eccentra {
namespace {

class HeldRecords final : public RecordSet {
 public:
  explicit HeldRecords(std::vector<Record> records) {
    for (Record& record : records) {
      index_.push_back(describe(record));
      records_.push_back(std::make_shared<const Record>(std::move(record)));
    }
  }

  const std::vector<RecordInfo>& index() const override { return index_; }
  std::shared_ptr<const Record> load(std::size_t position) const override {
    check_interrupt();
    return records_.at(position);
  }

 private:
  std::vector<RecordInfo> index_;
  std::vector<std::shared_ptr<const Record>> records_;
};

}  // namespace

std::vector<std::string> recording_keys(const std::vector<RecordInfo>& index,
                                        const std::vector<bool>& horizontal) {
  std::vector<std::string> keys;
  std::vector<std::size_t> horizontals;
  std::size_t synthetic = 0;
  for (const RecordInfo& info : index) {
    if (horizontal[keys.size()]) horizontals.push_back(keys.size());
    keys.push_back(info.synthetic ? "\n" + std::to_string(synthetic++ / 2) : info.group);
  }
  if (horizontals.size() == 2) keys[horizontals[1]] = keys[horizontals[0]];
  return keys;
}

std::shared_ptr<const RecordSet> hold_records(std::vector<Record> records) {
  return std::make_shared<HeldRecords>(std::move(records));
}

}  // namespace eccentra
