#pragma once

// Records of one earthquake are alike, so they are not independent samples.

#include <cstddef>
#include <string>
#include <vector>

#include "engine/results/selection.hpp"

namespace eccentra {

/// Which recording, or which earthquake, each selected record belongs to.
struct Recordings {
  std::size_t count = 0;
  std::vector<std::size_t> of_record;  ///< Indexed by position in the header; numbered as they first appear.
};

Recordings group_recordings(const std::vector<RecordInfo>& records, const std::vector<std::size_t>& selected);

/// A recording whose earthquake is not known counts as one of its own.
Recordings group_earthquakes(const std::vector<RecordInfo>& records,
                             const std::vector<std::size_t>& selected);

/// Each record's weight in statistics, by position in the header. All are 1, unless the selection weights
/// earthquakes equally.
std::vector<double> record_weights(const std::vector<RecordInfo>& records, const Selection& selection);

/// The earthquakes of a selection.
struct Earthquakes {
  std::size_t count = 0;            ///< Of those that are known.
  std::size_t records_without = 0;  ///< Recorded motions whose earthquake is not known.
  std::string largest;              ///< The one with the most records.
  double largest_share = 0;         ///< Of the records.
  bool weighted_equally = false;
};

Earthquakes count_earthquakes(const std::vector<RecordInfo>& records, const Selection& selection);

}  // namespace eccentra
