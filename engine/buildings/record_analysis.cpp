#include "engine/buildings/record_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/mechanics/balance.hpp"
#include "engine/mechanics/make_motion.hpp"
#include "engine/mechanics/time_history.hpp"
#include "kernels/elastic/peaks.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// One system for each storey: all have the same modes, and differ in their weights.
ModalBatch storey_batch(const ModalResponse& response, std::size_t components, const Shaking& shaking) {
  struct Driven {
    std::size_t mode;
    double participation;
  };
  std::vector<Driven> driven;
  ModalBatch batch{.outputs = response::count};
  const double negligible = 1e-12 * std::abs(response.principal(along_y).participation[along_y]);
  for (std::size_t c = 0; c < components; ++c) {
    const PlanVector direction = heading(c == 0 ? shaking.angle : shaking.angle - 90);
    for (std::size_t m = 0; m < response.modes.size(); ++m) {
      const PlanVector& along = response.modes[m].participation;
      const double participation = along[0] * direction[0] + along[1] * direction[1];
      if (std::abs(participation) <= negligible) continue;
      driven.push_back({m, participation});
      if (components > 1) batch.component.push_back(static_cast<std::uint8_t>(c));
    }
  }
  batch.modes = driven.size();
  for (std::size_t s = 0; s < response.storeys(); ++s) {
    for (const Driven& one : driven) batch.frequency.push_back(response.modes[one.mode].frequency);
    for (std::size_t q = 0; q < response::count; ++q)
      for (const Driven& one : driven)
        batch.weight.push_back(one.participation * response.unit[one.mode][s][q]);
  }
  batch.damping.assign(batch.frequency.size(), shaking.damping);
  return batch;
}

/// Brings each storey's displacements, drifts and forces to a like size.
/// @return What each output must be multiplied by to undo that.
std::vector<double> balance_storeys(const Building& building, ModalBatch& batch) {
  std::vector<double> factors;
  const std::array kinds{response::displacement, response::drift, response::shear, response::count};
  for (std::size_t s = 0; s < batch.size(); ++s) {
    const double radius = building.storeys[s].radius_of_gyration;
    for (std::size_t kind = 0; kind + 1 < kinds.size(); ++kind) {
      std::vector<LeveredOutput> outputs;
      for (std::size_t q = kinds[kind]; q < kinds[kind + 1]; ++q)
        outputs.push_back(
            {std::span(batch.weight).subspan((s * response::count + q) * batch.modes, batch.modes),
             q == response::rotation ? 1 / radius : (q >= response::torque ? radius : 1)});
      const double size = balance_outputs(outputs, batch.frequency);
      for (const LeveredOutput& output : outputs) factors.push_back(size * output.lever);
    }
  }
  return factors;
}

}  // namespace

void validate_modes(const std::vector<NaturalMode>& modes, double damping, const RecordSet& records,
                    const SolverSettings& settings) {
  for (const RecordInfo& record : records.index())
    for (const NaturalMode* mode : {&modes.front(), &modes.back()}) {
      try {
        validate_mode(settings, mode->frequency, damping, record.dt);
      } catch (const InputError&) {
        throw InputError(fmt::format(
            "a mode has a period of {:.4g} s, which cannot be solved at the step of the record '{}' "
            "({:g} s); check the units of the masses and stiffnesses",
            mode->period(), record.name, record.dt));
      }
    }
}

SuitePeaks suite_peaks(const Building& building, const ModalResponse& response, const RecordSet& records,
                       const Shaking& shaking, const RecordHardware& hardware) {
  const SolverSettings settings{.tolerance = 1e-4, .precision = Precision::binary64};
  validate_modes(response.modes, shaking.damping, records, settings);
  ModalBatch batch = storey_batch(response, records.components(), shaking);
  const std::vector<double> factors = balance_storeys(building, batch);

  const std::size_t count = records.index().size();
  SuitePeaks found{std::vector<std::vector<StoreyResponse>>(count), std::vector<StoreyResponse>(batch.size()),
                   std::vector<StoreyResponse>(batch.size())};
  const PreparedSystems prepared(batch);
  PeakBuffers buffers;
  run_records(count, hardware, {.modes = batch.modes}, settings, [&](std::size_t r) {
    std::shared_ptr<const Motion> motion = make_motion(records.load_components(r), settings);
    auto tries = std::make_unique<PeakTries>(prepared, *motion, buffers);
    const auto finish = [&, r, &peaks = tries->job().peaks] {
      for (std::size_t output = 0; output < factors.size(); ++output) peaks[output] *= factors[output];
      found.records[r] = by_storey(peaks);
    };
    return RecordJob{std::move(motion), std::move(tries), finish};
  });
  for (const std::vector<StoreyResponse>& peaks : found.records)
    for (std::size_t s = 0; s < peaks.size(); ++s)
      for (std::size_t q = 0; q < response::count; ++q) {
        found.mean[s][q] += peaks[s][q] / static_cast<double>(count);
        found.largest[s][q] = std::max(found.largest[s][q], peaks[s][q]);
      }
  return found;
}

std::vector<StoreyResponse> storey_series(const ModalResponse& response, std::size_t storey,
                                          const RecordSet& records, std::size_t record,
                                          const Shaking& shaking) {
  const Components components = records.load_components(record);
  const ModalBatch batch = storey_batch(response, components.size(), shaking);
  std::vector<StoreyResponse> series;
  for_each_sample(batch, storey, components, [&](std::span<const double> outputs) {
    std::copy(outputs.begin(), outputs.end(), series.emplace_back().begin());
  });
  return series;
}

}  // namespace eccentra
