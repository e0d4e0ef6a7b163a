#include "engine/models/storey_systems.hpp"

#include <numbers>

#include "engine/mechanics/balance.hpp"
#include "records/record.hpp"

namespace eccentra::family {
namespace {

/// Brings every storey's displacements and drifts to a like size.
void balance(StoreySystem& system) {
  for (const std::size_t first : {0, 4}) {
    const auto weights = std::span(system.weights).subspan(first);
    const double size =
        balance_outputs({{weights[0]}, {weights[1]}, {weights[2]}, {weights[3]}}, system.frequency);
    for (std::size_t k = first; k < first + 4; ++k) system.factors[k] *= size;
  }
}

}  // namespace

StoreySystem storey_system(const Stack& stack, const StackModes& modes, std::size_t storey, double period) {
  const StackedStorey& own = stack[storey];
  const double uncoupled = 2 * std::numbers::pi / period;
  const std::size_t count = modes.frequency.size();
  StoreySystem system;
  for (std::size_t m = 0; m < count; ++m) {
    system.frequency.push_back(uncoupled * modes.frequency[m]);
    double sway = modes.sway[storey * count + m];
    double rotation = modes.rotation[storey * count + m];
    for (const std::size_t first : {0, 4}) {
      system.weights[first].push_back(sway + (own.middle + own.size) * rotation);
      system.weights[first + 1].push_back(sway + (own.middle - own.size) * rotation);
      system.weights[first + 2].push_back(sway + own.stiffness_centre() * rotation);
      system.weights[first + 3].push_back(own.size * rotation);
      if (storey == 0) continue;
      sway -= modes.sway[(storey - 1) * count + m];
      rotation -= modes.rotation[(storey - 1) * count + m];
    }
  }
  system.factors.fill(1);
  system.factors[shear_output] = own.size * modes.base_stiffness * uncoupled * uncoupled / gravity;
  system.factors[torque_output] = system.factors[shear_output] * own.size * own.plan.torsional_square;
  return system;
}

const std::vector<Batches::Source>& Batches::add(const std::vector<double>& identity, double damping,
                                                 const std::vector<std::size_t>& outputs,
                                                 const std::function<std::vector<StoreySystem>()>& make) {
  std::vector<Source>& sources = known_[identity];
  if (!sources.empty()) return sources;
  std::vector<StoreySystem> run = make();
  const std::vector<double>& frequency = run.front().frequency;
  const ModalBatch shape{.modes = frequency.size(), .outputs = run.size() * outputs.size()};
  const auto position = shapes_.try_emplace({shape.modes, shape.outputs}, batches_.size()).first->second;
  if (position == batches_.size()) batches_.push_back(shape);
  ModalBatch& batch = batches_[position];
  for (StoreySystem& storey : run) {
    balance(storey);
    for (const std::size_t k : outputs) {
      sources.push_back({position, batch.weight.size() / batch.modes, storey.factors[k]});
      batch.weight.insert(batch.weight.end(), storey.weights[k].begin(), storey.weights[k].end());
    }
  }
  batch.frequency.insert(batch.frequency.end(), frequency.begin(), frequency.end());
  batch.damping.resize(batch.frequency.size(), damping);
  return sources;
}

}  // namespace eccentra::family
