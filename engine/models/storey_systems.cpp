#include "engine/models/storey_systems.hpp"

#include <numbers>

#include "engine/mechanics/balance.hpp"
#include "engine/models/work.hpp"
#include "records/record.hpp"

namespace eccentra::family {
namespace {

/// Brings every storey's displacements and drifts to a like size.
void balance(StoreySystem& system) {
  for (std::vector<StoreySystem::Reading>& kind : system.readings) {
    std::vector<LeveredOutput> outputs(kind.size());
    for (std::size_t g = 0; g < kind.size(); ++g) outputs[g] = {kind[g].weights};
    const double size = balance_outputs(outputs, system.frequency);
    for (StoreySystem::Reading& reading : kind) reading.factor *= size;
  }
}

}  // namespace

SolvedStack::SolvedStack(Stack stack, double stiffness, Freedoms freedoms)
    : stack_(std::move(stack)),
      building_(stacked_building(stack_, stiffness)),
      modes_(natural_modes(building_, freedoms)),
      across_(freedoms.across) {
  for (const NaturalMode& mode : modes_) {
    double& share = turning_.emplace_back();
    for (std::size_t s = 0; s < stack_.size(); ++s) {
      const Storey& floor = building_.storeys[s];
      const double* motion = &mode.shape[s * floor_unknowns];
      share += floor.mass * (moment(floor.mass_centre, {motion[along_x], motion[along_y]}) +
                             std::pow(floor.radius_of_gyration, 2) * motion[rotation_unknown]);
    }
  }
}

StoreySystem SolvedStack::storey_system(std::size_t storey, double period,
                                        std::span<const PlanVector> incidence, bool turns) const {
  const double uncoupled = 2 * std::numbers::pi / period;
  const std::vector<Gauge> gauges = stack_gauges(stack_[storey], across_);
  StoreySystem system;
  auto& [displacements, drifts] = system.readings;
  std::vector<double> shares;
  for (const PlanVector& direction : incidence)
    for (const NaturalMode& mode : modes_) {
      system.frequency.push_back(uncoupled * mode.frequency);
      shares.push_back(mode.participation[0] * direction[0] + mode.participation[1] * direction[1]);
    }
  for (std::size_t m = 0; turns && m < modes_.size(); ++m) {
    system.frequency.push_back(uncoupled * modes_[m].frequency);
    shares.push_back(turning_[m]);
  }
  for (const Gauge& gauge : gauges) {
    std::vector<double>& above = displacements.emplace_back(StoreySystem::Reading{shares}).weights;
    std::vector<double>& across = drifts.emplace_back(StoreySystem::Reading{shares}).weights;
    for (std::size_t m = 0; m < modes_.size(); ++m) {
      const double top = gauge.reading(building_, modes_[m].shape, storey);
      const double foot = storey > 0 ? gauge.reading(building_, modes_[m].shape, storey - 1) : 0;
      for (std::size_t own = m; own < shares.size(); own += modes_.size()) {
        above[own] *= top;
        across[own] *= top - foot;
      }
    }
  }
  const Element& element = building_.storeys[storey].elements.front();
  drifts[shear_gauge].factor = element.shear[along_y] * uncoupled * uncoupled / gravity;
  drifts[torque_gauge].factor = element.torsional / stack_[storey].size * uncoupled * uncoupled / gravity;
  return system;
}

ModalDamping::ModalDamping(const GridPoint& point, const FamilyOptions& options)
    : ratio_(point["damping"]),
      rayleigh_(options.damping_model == DampingModel::rayleigh ? 2 * std::numbers::pi / point["period"]
                                                                : 0) {}

double ModalDamping::at(double frequency) const {
  return rayleigh_ == 0 ? ratio_ : ratio_ * (5 * rayleigh_ / frequency + frequency / rayleigh_) / 6;
}

const std::vector<PeakSource>& Batches::add(const std::vector<double>& identity, const ModalDamping& damping,
                                            const BaseShaking& base, const std::vector<Output>& outputs,
                                            const std::function<std::vector<StoreySystem>()>& make) {
  std::vector<PeakSource>& sources = known_[identity];
  if (!sources.empty()) return sources;
  std::vector<StoreySystem> run = make();
  const std::vector<double>& frequency = run.front().frequency;
  ModalBatch shape{.modes = frequency.size(), .outputs = run.size() * outputs.size()};
  share_modes(shape, components_ + (base.turns() ? 1 : 0));
  const auto position = shapes_.try_emplace({shape.modes, shape.outputs, base}, shapes_.size()).first->second;
  if (position == work_.batches.size()) {
    work_.batches.push_back(shape);
    work_.batch_bases.push_back(base);
  }
  ModalBatch& batch = work_.batches[position];
  for (StoreySystem& storey : run) {
    balance(storey);
    for (const Output& output : outputs) {
      const auto& [weights, factor] = storey.reading(output);
      sources.push_back({position, static_cast<std::uint32_t>(batch.weight.size() / batch.modes), factor});
      batch.weight.insert(batch.weight.end(), weights.begin(), weights.end());
    }
  }
  batch.frequency.insert(batch.frequency.end(), frequency.begin(), frequency.end());
  for (const double own : frequency) batch.damping.push_back(damping.at(own));
  return sources;
}

}  // namespace eccentra::family
