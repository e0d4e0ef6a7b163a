#include "engine/statistics/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/statistics/earthquakes.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

/// Each sorted value stands at the middle of its weight, the first at level 0 and the last at 100. With equal
/// weights this is percentile().
double weighted_percentile(std::span<const double> values, std::span<const double> weights, double level) {
  std::vector<std::pair<double, double>> sorted;
  for (std::size_t i = 0; i < values.size(); ++i) sorted.emplace_back(values[i], weights[i]);
  std::sort(sorted.begin(), sorted.end());
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  double left = level / 100 * (total - (sorted.front().second + sorted.back().second) / 2);
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const double gap = (sorted[i - 1].second + sorted[i].second) / 2;
    if (left <= gap) return std::lerp(sorted[i - 1].first, sorted[i].first, left / gap);
    left -= gap;
  }
  return sorted.back().first;
}

}  // namespace

std::vector<double> Summary::demands(double sigmas) const {
  std::vector<double> values(mean.size());
  for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = demand(cell, sigmas);
  return values;
}

void validate_sigmas(double sigmas) {
  if (!(sigmas >= 0 && sigmas <= 100))
    throw InputError(fmt::format("sigmas is {:g}; it must be from 0 to 100, and is usually 1 or 2", sigmas));
}

void require_two_samples(const Samples& samples) {
  if (samples.size() < 2)
    throw InputError(samples.kind().pooling == Pooling::pooled
                         ? "a standard deviation needs two samples, but there is one record at one period; "
                           "use more records or periods"
                         : "a standard deviation needs two samples, but per-record pooling of one record "
                           "gives one; use more records, or pool the periods");
}

Summary summarise_cells(const SampleSet& samples) {
  constexpr std::size_t most_cells = 262'144;  // at a time, which keeps the work space small
  const std::size_t cells = samples.cells();
  Summary summary{.samples = std::vector<std::uint32_t>(cells),
                  .mean = std::vector<double>(cells),
                  .sigma = std::vector<double>(cells),
                  .minimum = std::vector<double>(cells, HUGE_VAL),
                  .maximum = std::vector<double>(cells, -HUGE_VAL)};
  if (samples.size() > UINT32_MAX) throw InputError("a cell has over 4 billion samples; pool fewer axes");
  const std::vector<double> weights = record_weights(samples.results().header().records, samples.selection());
  for (std::size_t first = 0; first < cells; first += most_cells) {
    // Of the weights, and of their squares.
    std::vector<std::array<double, 2>> totals(std::min(most_cells, cells - first));
    // Welford's update; sigma holds the sum of squared deviations until the end.
    samples.visit(first, totals.size(),
                  [&](std::size_t record, std::size_t cell, std::span<const double> values) {
                    const double weight = weights[record];
                    for (const double value : values) {
                      if (!std::isnan(value)) {
                        const double deviation = value - summary.mean[cell];
                        ++summary.samples[cell];
                        totals[cell - first][1] += weight * weight;
                        summary.mean[cell] += deviation * (weight / (totals[cell - first][0] += weight));
                        summary.sigma[cell] += weight * deviation * (value - summary.mean[cell]);
                        summary.minimum[cell] = std::min(summary.minimum[cell], value);
                        summary.maximum[cell] = std::max(summary.maximum[cell], value);
                      }
                      ++cell;
                    }
                  });
    for (std::size_t cell = first; cell < first + totals.size(); ++cell) {
      const auto [total, squares] = totals[cell - first];
      double& sigma = summary.sigma[cell];
      if (!std::isfinite(sigma)) throw InputError("the results hold peaks too large to be summarised");
      sigma = summary.samples[cell] > 1 ? std::sqrt(sigma / (total - squares / total)) : NAN;
      if (summary.samples[cell] == 0) summary.mean[cell] = NAN;
    }
  }
  return summary;
}

Summary summarise_sparse(const Samples& samples) {
  Summary summary = summarise_cells(samples);
  summary.plane = samples.plane();
  summary.edge = samples.kind().edge;
  return summary;
}

Summary summarise(const Samples& samples) {
  require_two_samples(samples);
  Summary summary = summarise_sparse(samples);
  const auto fewest = std::ranges::min_element(summary.samples);
  if (*fewest >= 2) return summary;
  const auto cell = static_cast<std::size_t>(fewest - summary.samples.begin());
  throw InputError(fmt::format(
      "at e_r = {:g}, R_f = {:g}, {} of the {} samples collapsed or did not converge, and a standard "
      "deviation needs two others; leave out the weakest buildings, as {} would, or use more records",
      summary.plane.eccentricity_at(cell), summary.plane.frequency_ratio_at(cell), samples.size() - *fewest,
      samples.size(), mention::condition("strength_reduction", ":2")));
}

std::vector<Summary> summarise_cases(const Samples& samples) {
  require_two_samples(samples);
  std::vector<Summary> all;
  for (std::size_t index = 0; index < samples.cases().size(); ++index)
    all.push_back(summarise_sparse(samples.in_case(index)));
  return all;
}

std::vector<std::size_t> governing_cases(const std::vector<Summary>& cases, double sigmas) {
  const double sign = severe_sign(cases.front().edge);
  std::vector<std::size_t> worst(cases.front().plane.cells());
  for (std::size_t index = 1; index < cases.size(); ++index)
    for (std::size_t cell = 0; cell < worst.size(); ++cell)
      if (const double demand = cases[index].demand(cell, sigmas);
          std::isnan(demand) || sign * demand >= sign * cases[worst[cell]].demand(cell, sigmas))
        worst[cell] = index;
  return worst;
}

Samples in_governing_cases(const Samples& samples, double sigmas) {
  if (samples.cases().size() == 1) return samples;
  return samples.in_cases(governing_cases(summarise_cases(samples), sigmas));
}

std::vector<double> cell_means(const SampleSet& samples) { return summarise_cells(samples).mean; }

std::vector<std::vector<double>> cell_percentiles(const SampleSet& samples, const std::vector<double>& levels,
                                                  std::size_t most_values) {
  for (const double level : levels)
    if (!(level >= 0 && level <= 100))
      throw InputError(fmt::format("a percentile is {:g}; it must be from 0 to 100", level));
  const std::size_t cells = samples.cells();
  const std::size_t size = samples.size();
  const std::size_t batch = std::clamp<std::size_t>(most_values / size, 1, cells);
  std::vector<std::vector<double>> found(levels.size(), std::vector<double>(cells, NAN));
  std::vector<double> held(levels.empty() ? 0 : batch * size);  // [cell][sample]
  const std::vector<double> weights = record_weights(samples.results().header().records, samples.selection());
  std::vector<double> held_weights(samples.selection().equal_events ? held.size() : 0);
  for (std::size_t first = 0; first < cells && !levels.empty(); first += batch) {
    const std::size_t count = std::min(batch, cells - first);
    std::vector<std::size_t> filled(count);
    samples.visit(first, count, [&](std::size_t record, std::size_t cell, std::span<const double> values) {
      for (std::size_t i = 0, c = cell - first; i < values.size(); ++i, ++c) {
        if (std::isnan(values[i])) continue;
        if (!held_weights.empty()) held_weights[c * size + filled[c]] = weights[record];
        held[c * size + filled[c]++] = values[i];
      }
    });
    for (std::size_t c = 0; c < count; ++c) {
      const std::span kept = std::span(held).subspan(c * size, filled[c]);
      for (std::size_t l = 0; l < levels.size() && !kept.empty(); ++l)
        found[l][first + c] =
            held_weights.empty()
                ? percentile(kept, levels[l])
                : weighted_percentile(kept, std::span(held_weights).subspan(c * size, kept.size()),
                                      levels[l]);
    }
  }
  return found;
}

double percentile(std::span<double> values, double level) {
  const double rank = level / 100 * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(rank);
  std::nth_element(values.begin(), below, values.end());
  if (below + 1 == values.end()) return *below;
  return std::lerp(*below, *std::min_element(below + 1, values.end()), rank - std::floor(rank));
}

Envelope envelope_of(const Plane& plane, const std::vector<double>& cells, Edge edge) {
  Envelope envelope;
  for (std::size_t start = 0; start < plane.cells(); start += plane.columns()) {
    std::size_t worst = start;
    for (std::size_t cell = start; cell < start + plane.columns(); ++cell)
      if (severe_sign(edge) * (cells[cell] - cells[worst]) > 0 || std::isnan(cells[cell])) worst = cell;
    envelope.value.push_back(cells[worst]);
    envelope.cell.push_back(worst);
    envelope.critical_frequency_ratio.push_back(plane.frequency_ratio[worst - start]);
  }
  return envelope;
}

}  // namespace eccentra
