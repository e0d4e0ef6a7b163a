#include "engine/buildings/building_collapse.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "engine/buildings/yielding_analysis.hpp"
#include "engine/mechanics/cpu_responses.hpp"
#include "engine/mechanics/make_motion.hpp"
#include "engine/motions/spectral_displacement.hpp"
#include "records/signal/oscillator.hpp"

namespace eccentra {
namespace {

constexpr double coarsest_trial_tolerance = 0.01;

/// At 5% damping [g].
double spectral_intensity(const Components& components, double period) {
  validate_period(period, components.front()->dt);
  const double frequency = 2 * std::numbers::pi / period;
  return mean_spectral_displacement(components, frequency, 0.05, {}) * frequency * frequency / gravity;
}

}  // namespace

BuildingCollapse collapse_building(const YieldingBuilding& building, const RecordSet& records,
                                   const CollapseQuery& query, double period, RecordDraws draws) {
  const SolverSettings settings =
      yielding_settings(building, records, std::min(query.tolerance / 2, coarsest_trial_tolerance));
  InelasticBatch batch = building.batch();
  batch.collapse = query;
  const std::size_t count = records.index().size();
  BuildingCollapse found{query, period, std::vector<RecordCollapse>(count), std::move(draws)};
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t r) {
    const Components components = records.load_components(r);
    const double intensity = spectral_intensity(components, period);
    const InelasticResponse response = cpu_responses(batch, *make_motion(components, settings)).front();
    found.records[r] = {response.outcome, response.capacity.value().intensity, intensity, response.storey,
                        response.error_estimate};
  });
  std::vector<MotionCapacity> factors;
  for (std::size_t r = 0; r < count; ++r) {
    const RecordCollapse& own = found.records[r];
    factors.push_back({own.factor, own.outcome, r});
    found.capacities.push_back({own.factor * own.spectral_acceleration, own.outcome, r});
  }
  found.fragility = fit_fragility(found.capacities, found.draws).estimate;
  found.factor_fragility = fit_fragility(factors, found.draws).estimate;
  return found;
}

}  // namespace eccentra
