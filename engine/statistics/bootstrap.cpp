#include "engine/statistics/bootstrap.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

namespace eccentra {
namespace {

/// Output number `index` of the SplitMix64 generator, which can be had without those before it.
std::uint64_t split_mix_at(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t z = seed + (index + 1) * 0x9E3779B97F4A7C15U;
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
  return z ^ (z >> 31U);
}

/// How often each recording (row) is drawn in resamples [first, first + count) (columns).
Eigen::MatrixXd draw_counts(std::size_t recordings, std::size_t first, std::size_t count,
                            std::uint64_t seed) {
  Eigen::MatrixXd counts = Eigen::MatrixXd::Zero(Eigen::Index(recordings), Eigen::Index(count));
  for (std::size_t r = 0; r < count; ++r)
    for (std::size_t draw = 0; draw < recordings; ++draw)
      counts(Eigen::Index(split_mix_at(seed, (first + r) * recordings + draw) % recordings),
             Eigen::Index(r)) += 1;
  return counts;
}

/// A column for each recording: each cell's sum of deviations from its overall mean, then each cell's sum of
/// their squares, then the number of samples: once, or for each cell if some are lost. A resample's sums are
/// these times the counts of its draw.
Eigen::MatrixXd recording_sums(const SampleSet& samples, const Summary& summary, const Recordings& recordings,
                               std::size_t first, std::size_t count) {
  const auto counts = std::span(summary.samples).subspan(first, count);
  const bool whole = *std::min_element(counts.begin(), counts.end()) == samples.size();
  Eigen::MatrixXd sums =
      Eigen::MatrixXd::Zero(Eigen::Index(2 * count + (whole ? 1 : count)), Eigen::Index(recordings.count));
  samples.visit(first, count, [&](std::size_t record, std::size_t cell, std::span<const double> values) {
    double* column = &sums(0, Eigen::Index(recordings.of_record[record]));
    for (std::size_t i = 0, c = cell - first; i < values.size(); ++i, ++c) {
      if (std::isnan(values[i])) continue;
      if (c == 0 || !whole) column[2 * count + c] += 1;
      const double deviation = values[i] - summary.mean[first + c];
      column[c] += deviation;
      column[count + c] += deviation * deviation;
    }
  });
  return sums;
}

}  // namespace

Recordings group_recordings(const std::vector<RecordInfo>& records,
                            const std::vector<std::size_t>& selected) {
  Recordings recordings{.of_record = std::vector<std::size_t>(records.size())};
  std::unordered_map<std::string_view, std::size_t> numbers;
  for (const std::size_t r : selected) {
    const std::string& group = records[r].group;
    recordings.of_record[r] =
        group.empty() ? recordings.count : numbers.try_emplace(group, recordings.count).first->second;
    if (recordings.of_record[r] == recordings.count) ++recordings.count;
  }
  return recordings;
}

void bootstrap(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
               const VisitResample& visit) {
  const Recordings recordings =
      group_recordings(samples.results().header().records, samples.selection().records);
  const std::size_t cells = samples.cells();
  const std::size_t room = settings.most_values / (2 * recordings.count);
  const std::size_t cells_at_once = std::clamp<std::size_t>(room, 1, 8192);
  const std::size_t resamples_at_once = std::clamp<std::size_t>(room / 2, 1, 64);
  for (std::size_t first = 0; first < cells; first += cells_at_once) {
    const std::size_t count = std::min(cells_at_once, cells - first);
    const Eigen::MatrixXd sums = recording_sums(samples, summary, recordings, first, count);
    const std::size_t count_stride = sums.rows() > Eigen::Index(2 * count + 1) ? 1 : 0;
    std::vector<double> mean(count);
    std::vector<double> sigma(count);
    for (std::size_t start = 0; start < settings.resamples; start += resamples_at_once) {
      const std::size_t batch = std::min(resamples_at_once, settings.resamples - start);
      const Eigen::MatrixXd totals = sums * draw_counts(recordings.count, start, batch, settings.seed);
      for (std::size_t r = 0; r < batch; ++r) {
        const double* total = &totals(0, Eigen::Index(r));
        for (std::size_t c = 0; c < count; ++c) {
          // A resample can miss all of a cell's few survivors; the cell then keeps its overall mean.
          const double size = total[2 * count + c * count_stride];
          const double shift = total[c] / std::max(size, 1.0);
          mean[c] = summary.mean[first + c] + shift;
          sigma[c] = std::sqrt(std::max(0.0, total[count + c] - total[c] * shift) / std::max(size - 1, 1.0));
        }
        visit(start + r, first, mean, sigma);
      }
    }
  }
}

}  // namespace eccentra
