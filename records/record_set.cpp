#include "records/record_set.hpp"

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
  std::shared_ptr<const Record> load(std::size_t position) const override { return records_.at(position); }

 private:
  std::vector<RecordInfo> index_;
  std::vector<std::shared_ptr<const Record>> records_;
};

}  // namespace

std::shared_ptr<const RecordSet> hold_records(std::vector<Record> records) {
  return std::make_shared<HeldRecords>(std::move(records));
}

}  // namespace eccentra
