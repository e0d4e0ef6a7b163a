#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/statistics/samples.hpp"

namespace eccentra {

/// Statistics of each cell of a SampleSet. The plane and the edge are set if it is an edge's Samples.
struct Summary {
  Plane plane;
  Edge edge = Edge::flexible;
  std::vector<std::uint32_t> samples;  ///< Lost ones left out.
  std::vector<double> mean;
  std::vector<double> sigma;  ///< From n - 1, or with weights w from sum(w) - sum(w^2) / sum(w).
  std::vector<double> minimum;
  std::vector<double> maximum;

  /// The e_e that goes with the edge's mean + k sigma displacement: mean + k sigma at the flexible edge,
  /// and mean - k sigma at the stiff one.
  double demand(std::size_t cell, double sigmas) const {
    return mean[cell] + severe_sign(edge) * sigmas * sigma[cell];
  }
  std::vector<double> demands(double sigmas) const;

  /// The e_e that goes with the edge's largest displacement.
  const std::vector<double>& extreme() const { return edge == Edge::flexible ? maximum : minimum; }
};

/// One pass over the samples; memory does not grow with their number. What a cell has too few samples for is
/// not finite.
Summary summarise_cells(const SampleSet& samples);
Summary summarise_sparse(const Samples& samples);

/// The same, for samples that must all have a standard deviation.
/// @throws InputError if a cell has fewer than two samples.
Summary summarise(const Samples& samples);

/// @throws InputError unless it is a sensible k for mean + k sigma.
void validate_sigmas(double sigmas);

/// @throws InputError if there is only one sample, even before any is lost.
void require_two_samples(const Samples& samples);

/// One sparse summary for each case.
/// @throws InputError as require_two_samples() does.
std::vector<Summary> summarise_cases(const Samples& samples);

/// For each cell, the case whose demand is the most severe. One whose demand is unknown may be, and so
/// governs.
std::vector<std::size_t> governing_cases(const std::vector<Summary>& cases, double sigmas);

/// The samples with each cell in that case.
Samples in_governing_cases(const Samples& samples, double sigmas);

/// Each cell's mean alone, which needs only one sample. It is NaN without one.
std::vector<double> cell_means(const SampleSet& samples);

/// Exact percentiles, [level][cell]. Cells are taken in batches of at most `most_values` samples in all, and
/// at least one at a time.
std::vector<std::vector<double>> cell_percentiles(const SampleSet& samples, const std::vector<double>& levels,
                                                  std::size_t most_values = 16'000'000);

/// Interpolates linearly between the order statistics, and reorders `values`.
/// @param level  From 0 to 100.
double percentile(std::span<double> values, double level);

/// For each eccentricity, the most severe value over the frequency ratios.
struct Envelope {
  std::vector<double> value;
  std::vector<std::size_t> cell;  ///< Where it occurs.
  std::vector<double> critical_frequency_ratio;
};

Envelope envelope_of(const Plane& plane, const std::vector<double>& cells, Edge edge);

}  // namespace eccentra
