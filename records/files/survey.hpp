#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "records/files/inventories.hpp"
#include "records/files/selection.hpp"
#include "records/record.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Where a record can be had again.
struct RecordOrigin {
  std::optional<std::size_t> file;    ///< In the selection; none for a synthetic motion.
  std::optional<std::size_t> member;  ///< In that file, if it is an archive.
  std::size_t position = 0;           ///< Among the records of that file or member, or among the motions.
  bool named = false;                 ///< By the user, outright.
  bool sheet = false;                 ///< The member is a sheet of a workbook.
  std::string direction;              ///< From the file's name; empty if that was not needed.
  std::optional<double> peer_factor;  ///< Of PEER's search results, if it is to be applied.
  bool horizontal = true;             ///< As far as is known.
};

/// Every record of a selection, checked and named.
struct Survey {
  std::vector<RecordInfo> index;
  std::vector<RecordOrigin> origins;
  std::vector<std::shared_ptr<const Record>> kept;  ///< Null where the budget was spent.
};

/// Reads every record once, in parallel. The outcome and the messages do not depend on the threads.
/// @param budget  The bytes of samples that may be kept.
/// @throws InputError listing the files that are faulty, or if there is no record.
Survey survey_records(const RecordSelection& selection, Inventories& inventories, std::size_t budget,
                      const Warn& warn);

/// Gives a record that was read by itself what only the whole selection shows, such as its name.
void identify(Record& record, const RecordInfo& info, const RecordOrigin& origin);

/// A synthetic motion of a selection, processed.
Record selected_motion(const RecordSelection& selection, std::size_t position);

}  // namespace eccentra
