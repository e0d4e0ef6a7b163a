#include "engine/mechanics/time_history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/mechanics/make_motion.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_even_instants = 200'000;

double floor_dot(const FloorVector& a, const FloorVector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Sums the work of the ground and of the damping by the trapezoidal rule, in relative motion [J/kg].
class EnergyAccount {
 public:
  explicit EnergyAccount(const InelasticSystem& system) : system_(system) {}

  void advance(const Instant& now) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double push = -(system_.drive[0][i] * now.ground[0] + system_.drive[1][i] * now.ground[1]);
      const double drag = floor_dot(system_.damping[i], now.floor.velocity);
      const double travel = now.floor.displacement[i] - displacement_[i];
      input_ += (push + push_[i]) / 2 * travel;
      damped_ += (drag + drag_[i]) / 2 * travel;
      push_[i] = push;
      drag_[i] = drag;
    }
    displacement_ = now.floor.displacement;
  }

  /// In YieldingLayout's order. The strain energy is net of the work of gravity.
  std::array<double, 5> energies(const FloorState& floor) const {
    double strain = -system_.gravity * floor_dot(floor.displacement, floor.displacement) / 2;
    for (std::size_t j = 0; j < floor.force.size(); ++j)
      strain += floor.force[j] * floor.force[j] / (2 * system_.springs[j].stiffness);
    return {input_, floor_dot(floor.velocity, floor.velocity) / 2, damped_, strain,
            std::accumulate(floor.dissipated.begin(), floor.dissipated.end(), 0.0)};
  }

 private:
  const InelasticSystem& system_;
  FloorVector displacement_{};
  FloorVector push_{};
  FloorVector drag_{};
  double input_ = 0;
  double damped_ = 0;
};

std::vector<Quantity> yielding_outputs(std::vector<Quantity> outputs, const YieldingLayout& layout) {
  for (std::size_t j = 0; j < layout.shape.springs(); ++j) {
    const bool along = j < layout.shape.along;
    const std::string name =
        fmt::format("{}element_{}", along ? "" : "cross_", j + 1 - (along ? 0 : layout.shape.along));
    outputs.push_back({name + "_deformation", "m"});
    outputs.push_back({name + "_force", "N/kg"});
  }
  for (const char* name :
       {"input_energy", "kinetic_energy", "damped_energy", "strain_energy", "hysteretic_energy"})
    outputs.push_back({name, "J/kg"});
  return outputs;
}

void append_instant(TimeHistory& history, const Instant& now, const std::vector<double>& values) {
  for (std::size_t c = 0; c < history.ground.size(); ++c) history.ground[c].push_back(now.ground[c]);
  for (std::size_t k = 0; k < values.size(); ++k) {
    history.outputs[k].push_back(values[k]);
    if (std::abs(values[k]) > std::abs(history.outputs[k][history.peak_at[k]]))
      history.peak_at[k] = history.time.size();
  }
  history.time.push_back(now.time);
}

}  // namespace

NamedHistory yielding_history(const InelasticBatch& batch, std::vector<Quantity> displacements,
                              const Components& components, const SolverSettings& settings) {
  const InelasticSystem& system = batch.systems.front();
  const auto motion = make_motion(components, settings);
  CpuBackend backend;
  const InelasticJob job = compute_responses(backend, batch, *motion);
  const InelasticTask task{&batch, motion.get(), job.steppings.front(), {0}};

  const YieldingLayout layout{displacements.size(), batch.shape, job.responses.front().outcome};
  NamedHistory found{yielding_outputs(std::move(displacements), layout), {}, layout};
  TimeHistory& history = found.history;
  history.ground.resize(components.size());
  history.outputs.resize(found.outputs.size());
  history.peak_at.resize(found.outputs.size());

  const std::size_t stride = TaskPacking<double>(task, 1).steps(0) / most_even_instants + 1;
  std::size_t step = 0;
  EnergyAccount account(system);
  std::vector<double> values;
  cpu_trace(task, [&](const Instant& now) {
    check_interrupt();
    account.advance(now);
    values.clear();
    bool kept = step++ % stride == 0;
    for (std::size_t k = 0; k < layout.displacements; ++k) {
      values.push_back(floor_dot(system.weight[k], now.floor.displacement));
      kept = kept || std::abs(values[k]) > std::abs(history.outputs[k][history.peak_at[k]]);
    }
    for (std::size_t j = 0; j < system.springs.size(); ++j)
      values.insert(values.end(), {now.floor.deformation[j], now.floor.force[j]});
    for (const double energy : account.energies(now.floor)) values.push_back(energy);
    if (kept && std::isfinite(values.back())) append_instant(history, now, values);
  });
  return found;
}

}  // namespace eccentra
