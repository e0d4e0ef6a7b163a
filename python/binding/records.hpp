#pragma once

#include <map>
#include <memory>

#include "engine/motions/record_groups.hpp"
#include "io/campaign/campaign_tables.hpp"
#include "python/binding/binding.hpp"
#include "python/binding/watch.hpp"

namespace eccentra::python {

/// The records of a [records] table. They refuse to load once the work is stopped, which ends any loop on
/// them.
class WatchedRecords final : public RecordSet {
 public:
  WatchedRecords(Watch& watch, const std::string& table, const py::list& arrays);

  const std::vector<RecordInfo>& index() const override { return records_->index(); }

  std::shared_ptr<const Record> load(std::size_t position) const override {
    watch_.check();
    return records_->load(position);
  }

 private:
  const Watch& watch_;
  std::shared_ptr<const RecordSet> records_;
};

/// The fields of an eccentra.Record.
py::dict fields_of(const Record& record);

/// For each axis or numeric field its ranges, and for each field of text its patterns.
using Ranges = std::map<std::string, std::vector<std::pair<double, double>>>;
using Patterns = std::map<std::string, std::vector<std::string>>;

/// A field's name may start with "exclude_".
MetadataFilter metadata_filter(const std::string& name, const std::vector<std::string>& patterns,
                               const Ranges::mapped_type& ranges);

}  // namespace eccentra::python
