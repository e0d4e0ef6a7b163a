#pragma once

#include <cstddef>
#include <vector>

#include "records/formats/seed_channel.hpp"

namespace eccentra {

/// The samples of one miniSEED record.
struct SeedSegment {
  double start = 0;  ///< [s since 1970]
  double rate = 0;   ///< [Hz]
  std::vector<double> values;

  bool operator==(const SeedSegment&) const = default;
};

struct SeedTrace {
  SeedName name;
  std::vector<SeedSegment> segments;
  std::size_t samples = 0;
  bool integers = true;
};

/// Whether the program was built with libmseed.
bool has_libmseed();

/// The time series of a miniSEED 2 file, in the order in which each first appears. Logs are passed over.
/// @throws InputError if a record is damaged, or the program was built without libmseed.
std::vector<SeedTrace> read_traces(const FileContent& file);

}  // namespace eccentra
