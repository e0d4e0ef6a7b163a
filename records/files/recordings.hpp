#pragma once

// Which of the records that were read are of one recording, and what each is called.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "records/files/survey.hpp"
#include "records/remarks.hpp"

namespace eccentra {

struct FoundRecord {
  RecordInfo info;  ///< At first its name is only the channel's suffix, and its group may be empty.
  RecordOrigin origin;
  std::shared_ptr<Record> kept;
  std::optional<double> start;
  std::string direction;
};

inline constexpr const char* vertical_remark =
    "left out as vertical (to keep verticals, set vertical = true under [records])";

/// Gives every record its name, its group and all that is known of its earthquake. A vertical that only its
/// file's name shows is left out here.
void sort_into_recordings(std::vector<FoundRecord>& records, const RecordSelection& selection,
                          std::vector<Remark>& remarks);

}  // namespace eccentra
