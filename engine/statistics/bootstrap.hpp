#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/statistics/earthquakes.hpp"
#include "engine/statistics/summary.hpp"

namespace eccentra {

struct BootstrapSettings {
  std::size_t resamples = 1000;
  std::uint64_t seed = 1;
  std::size_t most_values = 16'000'000;  ///< Bounds the work space; the answer does not depend on it.
  bool by_recording = false;             ///< Even where the earthquakes are known.
};

/// Whether whole earthquakes are drawn. That needs two, of which one at least is known.
bool draws_earthquakes(const std::vector<RecordInfo>& records, const Selection& selection,
                       const BootstrapSettings& settings);

/// What is drawn whole: the earthquakes, or else the recordings.
Recordings drawn_units(const std::vector<RecordInfo>& records, const Selection& selection,
                       const BootstrapSettings& settings);

/// Sets `counts` to how often each unit is drawn in one resample.
void draw_units(std::uint64_t seed, std::size_t resample, std::span<double> counts);

/// Receives one resample's mean and sigma in the cells from `first` on.
using VisitResample = std::function<void(std::size_t resample, std::size_t first,
                                         std::span<const double> mean, std::span<const double> sigma)>;

/// Draws the earthquakes, or else the recordings, with replacement, and summarises the samples of each draw.
/// Every pair of a resample and a cell is visited once, in no particular order. There must be two recordings
/// or more.
void bootstrap(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
               const VisitResample& visit);

/// Sets how often each of drawn_units() counts in one resample.
using CountUnits = std::function<void(std::size_t resample, std::span<double> counts)>;

/// The same for resamples of the caller's own choosing.
void recount(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
             const CountUnits& count_units, const VisitResample& visit);

}  // namespace eccentra
