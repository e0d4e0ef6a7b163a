#include "engine/statistics/bootstrap.hpp"
#include "support/interrupt.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include "support/split_mix.hpp"

namespace eccentra {
namespace {

/// How often each unit (row) is drawn in resamples [first, first + count) (columns).
Eigen::MatrixXd draw_counts(std::size_t units, std::size_t first, std::size_t count,
                            const CountUnits& count_units) {
  Eigen::MatrixXd counts(units, count);
  for (std::size_t r = 0; r < count; ++r) count_units(first + r, {&counts(0, Eigen::Index(r)), units});
  return counts;
}

/// A column for each unit that is drawn. Its rows are weighted sums over the unit's samples, so a resample's
/// sums are these times the counts of its draw.
struct UnitSums {
  /// Each cell's deviations from its overall mean; each cell's squares of them; then the weights and their
  /// squares: once, or for each cell if some samples are lost.
  Eigen::MatrixXd sums;
  std::size_t weight_stride = 0;
};

UnitSums unit_sums(const SampleSet& samples, const Summary& summary, const Recordings& units,
                   std::size_t first, std::size_t count) {
  const auto counts = std::span(summary.samples).subspan(first, count);
  const bool whole = *std::ranges::min_element(counts) == samples.size();
  const std::vector<double> weights = record_weights(samples.results().header().records, samples.selection());
  UnitSums found{
      Eigen::MatrixXd::Zero(Eigen::Index(2 * count + 2 * (whole ? 1 : count)), Eigen::Index(units.count)),
      whole ? 0U : 2U};
  samples.visit(first, count, [&](std::size_t record, std::size_t cell, std::span<const double> values) {
    double* column = &found.sums(0, Eigen::Index(units.of_record[record]));
    const double weight = weights[record];
    for (std::size_t i = 0, c = cell - first; i < values.size(); ++i, ++c) {
      if (std::isnan(values[i])) continue;
      if (c == 0 || !whole) {
        column[2 * count + 2 * c] += weight;
        column[2 * count + 2 * c + 1] += weight * weight;
      }
      const double deviation = values[i] - summary.mean[first + c];
      column[c] += weight * deviation;
      column[count + c] += weight * deviation * deviation;
    }
  });
  return found;
}

}  // namespace

bool draws_earthquakes(const std::vector<RecordInfo>& records, const Selection& selection,
                       const BootstrapSettings& settings) {
  return !settings.by_recording && count_earthquakes(records, selection).count > 0 &&
         group_earthquakes(records, selection.records).count > 1;
}

Recordings drawn_units(const std::vector<RecordInfo>& records, const Selection& selection,
                       const BootstrapSettings& settings) {
  return (draws_earthquakes(records, selection, settings) ? group_earthquakes : group_recordings)(
      records, selection.records);
}

void draw_units(std::uint64_t seed, std::size_t resample, std::span<double> counts) {
  const std::size_t units = counts.size();
  std::fill(counts.begin(), counts.end(), 0);
  for (std::size_t draw = 0; draw < units; ++draw)
    ++counts[split_mix_at(seed, resample * units + draw) % units];
}

void bootstrap(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
               const VisitResample& visit) {
  recount(
      samples, summary, settings,
      [&](std::size_t resample, std::span<double> counts) { draw_units(settings.seed, resample, counts); },
      visit);
}

void recount(const SampleSet& samples, const Summary& summary, const BootstrapSettings& settings,
             const CountUnits& count_units, const VisitResample& visit) {
  const Recordings units = drawn_units(samples.results().header().records, samples.selection(), settings);
  const std::size_t cells = samples.cells();
  const std::size_t room = settings.most_values / (2 * units.count);
  const std::size_t cells_at_once = std::clamp<std::size_t>(room, 1, 8192);
  const std::size_t resamples_at_once = std::clamp<std::size_t>(room / 2, 1, 64);
  for (std::size_t first = 0; first < cells; first += cells_at_once) {
    const std::size_t count = std::min(cells_at_once, cells - first);
    const auto [sums, weight_stride] = unit_sums(samples, summary, units, first, count);
    std::vector<double> mean(count);
    std::vector<double> sigma(count);
    for (std::size_t start = 0; start < settings.resamples; start += resamples_at_once) {
      check_interrupt();
      const std::size_t batch = std::min(resamples_at_once, settings.resamples - start);
      const Eigen::MatrixXd totals = sums * draw_counts(units.count, start, batch, count_units);
      for (std::size_t r = 0; r < batch; ++r) {
        const double* total = &totals(0, Eigen::Index(r));
        for (std::size_t c = 0; c < count; ++c) {
          // A resample can miss all of a cell's few survivors; the cell then keeps its overall mean.
          const double* weight = total + 2 * count + c * weight_stride;
          const double shift = weight[0] > 0 ? total[c] / weight[0] : 0;
          const double freedom = weight[0] - weight[1] / weight[0];
          mean[c] = summary.mean[first + c] + shift;
          sigma[c] =
              freedom > 1e-12 ? std::sqrt(std::max(0.0, total[count + c] - total[c] * shift) / freedom) : 0;
        }
        visit(start + r, first, mean, sigma);
      }
    }
  }
}

}  // namespace eccentra
