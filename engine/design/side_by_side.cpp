#include "engine/design/side_by_side.hpp"

#include <algorithm>
#include <cmath>

#include "engine/design/collapse_check.hpp"

namespace eccentra {
namespace {
namespace pairing {

/// Adds a measure to the last design.
/// @param resampled  Its value in each resample; empty if there are none.
/// @param first      Those of the first design, for each measure.
void add_value(DesignComparison& comparison, double value, std::vector<double> resampled,
               std::vector<std::vector<double>>& first) {
  if (!std::isfinite(value) || !std::ranges::all_of(resampled, [](double one) { return std::isfinite(one); }))
    resampled.clear();
  std::vector<PairedValue>& values = comparison.designs.back().values;
  const std::size_t measure = values.size();
  PairedValue& paired = values.emplace_back(PairedValue{value});
  paired.difference = value - comparison.designs.front().values[measure].value;
  if (first.size() == measure) first.push_back(resampled);
  if (!comparison.resampling || resampled.empty()) return;
  paired.interval = comparison.resampling->interval(resampled, value);
  if (comparison.designs.size() == 1 || first[measure].empty()) return;
  for (std::size_t r = 0; r < resampled.size(); ++r) resampled[r] -= first[measure][r];
  paired.difference_interval = comparison.resampling->interval(resampled, paired.difference);
}

DesignComparison of_collapse(const Results& results, const Selection& selection,
                             const DuctilitySettings& settings) {
  DesignComparison comparison{.measures = {DesignMeasure::collapse_intensity}};
  std::vector<std::vector<double>> first;
  for (const auto& [number, design, part] : split_by_design(results.header(), selection)) {
    CollapseVerdict verdict =
        judge_collapse(results, part,
                       {0,
                        settings.everywhere,
                        {.bootstrap = settings.bootstrap, .confidence = settings.confidence},
                        settings.alongside,
                        false});
    comparison.buildings = verdict.points();
    comparison.resampling = verdict.study.draws.resampling;
    std::size_t lost = 0;
    for (std::size_t b = 0; b < verdict.judgements.size(); ++b)
      if (const Interval ratio = verdict.study.fragilities[b].firm_ratio();
          verdict.judgements[b] && ratio.from != ratio.to)
        ++lost;
    comparison.designs.push_back({number, design, verdict.cost.judged.mean(), lost});
    if (!verdict.interval) verdict.resampled.clear();
    for (double& ratio : verdict.resampled) ratio = std::exp(ratio);
    add_value(comparison, 1 - verdict.worst_loss(), verdict.resampled, first);
  }
  return comparison;
}

DesignComparison of_peaks(const Results& results, const Selection& selection, DuctilitySettings settings) {
  DesignComparison comparison{.damping = results.header().grid.dampings()[selection.dampings().front()],
                              .sigmas = settings.sigmas,
                              .measures = {DesignMeasure::ductility}};
  if (const EdgeReader reader(results); reader.has(Edge::flexible) && reader.has(Edge::stiff))
    comparison.measures.push_back(DesignMeasure::displacement);
  comparison.resampling =
      plan_resampling(results.header().records, selection, settings.bootstrap, settings.confidence);
  std::vector<std::vector<double>> first;
  for (const auto& [number, design, part] : split_by_design(results.header(), selection))
    for (const DesignMeasure measure : comparison.measures) {
      settings.displacements = measure == DesignMeasure::displacement;
      const DuctilityVerdict verdict = judge_ductility(results, part, settings);
      const DuctilityFindings& all = verdict.overall;
      comparison.buildings = all.points;
      if (!settings.displacements)
        comparison.designs.push_back(
            {number, design, all.cost.judged.mean(), all.collapsing_points + all.unknown_points});
      add_value(comparison, all.worst_ratio(), verdict.resampled, first);
    }
  return comparison;
}

}  // namespace pairing
}  // namespace

std::vector<DesignComparison> compare_designs(const Results& results, const Selection& selection,
                                              DuctilitySettings settings) {
  for (const SelectedDesign& one : split_by_design(results.header(), selection))
    settings.alongside.push_back(one.design);
  if (describe(results.header()).collapse) return {pairing::of_collapse(results, selection, settings)};
  std::vector<DesignComparison> all;
  for (const Selection& part : split_by_damping(selection))
    all.push_back(pairing::of_peaks(results, part, settings));
  return all;
}

}  // namespace eccentra
