#include "engine/statistics/yielding_comparison.hpp"
#include <fmt/format.h>

namespace eccentra {

std::string YieldingComparison::label(std::size_t strength) const {
  return fmt::format("{} {:g}", axis == "strength_reduction" ? "R =" : axis, strengths.at(strength));
}

YieldingComparison compare_with_elastic(const Samples& samples, double sigmas) {
  const Results& results = samples.results();
  const Grid& grid = results.header().grid;
  const YieldingMeasures& measures = samples.family().about().yielding.value();
  const std::size_t axis = find_axis(grid, measures.strength_axis);
  Selection part = samples.selection();
  SampleKind kind = samples.kind();
  const auto envelope = [&] {
    const Summary summary = summarise_sparse(in_governing_cases(Samples(results, part, kind), sigmas));
    return envelope_of(summary.plane, summary.demands(sigmas), kind.edge);
  };
  YieldingComparison comparison{kind.edge, samples.plane().eccentricity, measures.strength_axis,
                                selected_values(grid, part, axis)};
  for (const std::size_t position : samples.selection().axes[axis]) {
    part.axes[axis] = {position};
    comparison.yielding.push_back(envelope());
  }
  kind.variables = measures.elastic;
  if (EdgeReader(results, kind.variables).has(kind.edge)) comparison.elastic = envelope();
  return comparison;
}

}  // namespace eccentra
