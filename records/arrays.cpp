#include "records/arrays.hpp"

#include <set>
#include <utility>

#include "records/reading.hpp"
#include "records/remarks.hpp"
#include "records/scaling.hpp"
#include "records/text/strings.hpp"
#include "support/interrupt.hpp"

namespace eccentra {

std::shared_ptr<const RecordSet> hold_arrays(std::vector<Record> arrays, const ReadOptions& options,
                                             const Warn& warn) {
  if (!options.channels.empty() || options.resample)
    throw InputError("channels and resample apply only to files; choose and interpolate arrays yourself");
  if (options.peer_scale) throw InputError("peer_scale applies only to files; set it when you read them");
  std::vector<Record> records;
  std::set<std::string> names;
  std::vector<Remark> remarks;
  for (Record& array : arrays) {
    check_interrupt();
    array.name = printable(array.name);
    if (!names.insert(array.name).second)
      throw InputError("two arrays are named " + excerpt(array.name) + "; give each a name of its own");
    const std::string subject = "the array " + excerpt(array.name);
    if (array.orientation == Orientation::vertical && !options.vertical) {
      remarks.push_back({"it is vertical, and is left out; set vertical to keep it", subject});
      continue;
    }
    array.source = array.source.empty() ? "an array" : "an array from " + array.source;
    if (array.group.empty()) array.group = array.name;
    array.metadata = credible_metadata(array.metadata);
    records.push_back(adopt_record(std::move(array), options, [&](const std::string& note) {
      remarks.push_back({note.substr(subject.size() + 2), subject});
    }));
  }
  report_remarks(remarks, warn, options.all_warnings);
  if (records.empty()) throw InputError("there are no records; give at least one horizontal array");
  std::vector<ScalingRequest> requests;
  requests.reserve(records.size());
  for (const Record& record : records)
    requests.push_back({&options.processing, record.orientation != Orientation::vertical});
  return scale_recordings(hold_records(std::move(records)), requests, warn);
}

}  // namespace eccentra
