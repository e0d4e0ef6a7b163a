#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/statistics/summary.hpp"

namespace eccentra {

/// Which recording each selected record belongs to. A recording's components are resampled together.
struct Recordings {
  std::size_t count = 0;
  std::vector<std::size_t> of_record;  ///< Indexed by position in the header; numbered as they first appear.
};

Recordings group_recordings(const std::vector<RecordInfo>& records, const std::vector<std::size_t>& selected);

struct BootstrapSettings {
  std::size_t resamples = 1000;
  std::uint64_t seed = 1;
  std::size_t most_values = 16'000'000;  ///< Bounds the work space; the answer does not depend on it.
};

/// Receives one resample's mean and sigma in the cells from `first` on.
using VisitResample = std::function<void(std::size_t resample, std::size_t first,
                                         std::span<const double> mean, std::span<const double> sigma)>;

/// Draws the recordings with replacement, and summarises the samples of each draw. Every pair of a resample
/// and a cell is visited once, in no particular order. There must be two recordings or more.
void bootstrap(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
               const VisitResample& visit);

}  // namespace eccentra
