#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "records/record.hpp"

namespace eccentra {

/// What shakes a structure at once: one record, or two with the same step and length.
using Components = std::vector<std::shared_ptr<const Record>>;

/// The records of a campaign, all checked beforehand but not necessarily all in memory.
class RecordSet {
 public:
  virtual ~RecordSet() = default;

  /// One entry a record, in the campaign's order.
  virtual const std::vector<RecordInfo>& index() const = 0;

  /// The samples of one record. Safe to call from several threads.
  /// @throws RunError if its file has changed or gone since it was indexed.
  virtual std::shared_ptr<const Record> load(std::size_t position) const = 0;

  /// 2 if each entry is a pair of horizontals, of which load() gives the first.
  virtual std::size_t components() const { return 1; }
  virtual Components load_components(std::size_t position) const { return {load(position)}; }
};

/// Text that each record shares with the others of its recording. Synthetic motions pair off in their order,
/// and if there are only two horizontals in all, they belong together.
std::vector<std::string> recording_keys(const std::vector<RecordInfo>& index,
                                        const std::vector<bool>& horizontal);

/// A set that keeps the given records in memory.
std::shared_ptr<const RecordSet> hold_records(std::vector<Record> records);

}  // namespace eccentra
