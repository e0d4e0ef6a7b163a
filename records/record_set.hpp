#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "records/record.hpp"

namespace eccentra {

/// The records of a campaign, all checked beforehand but not necessarily all in memory.
class RecordSet {
 public:
  virtual ~RecordSet() = default;

  /// One entry a record, in the campaign's order.
  virtual const std::vector<RecordInfo>& index() const = 0;

  /// The samples of one record. Safe to call from several threads.
  /// @throws RunError if its file has changed or gone since it was indexed.
  virtual std::shared_ptr<const Record> load(std::size_t position) const = 0;
};

/// A set that keeps the given records in memory.
std::shared_ptr<const RecordSet> hold_records(std::vector<Record> records);

}  // namespace eccentra
