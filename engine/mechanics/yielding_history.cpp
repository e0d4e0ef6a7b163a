#include "engine/mechanics/time_history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/mechanics/yielding_trace.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_even_instants = 200'000;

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

/// Each element's deformation and force. A family's frames have a hinge at each end of every column.
void append_elements(std::vector<double>& values, const InelasticShape& shape, const YieldingModes& modal,
                     const FloorState& state, std::size_t storey) {
  if (!modal.frames) {
    for (std::size_t j = shape.first_spring(storey); j < shape.first_spring(storey + 1); ++j)
      values.insert(values.end(), {state.deformation[j], state.force[j]});
    return;
  }
  const FloorVector drift = modal.drifts(state.modal)[storey];
  for (const FrameMember& member : members_of(modal.frames.get(), storey)) {
    if (!member.is_column()) continue;
    if (member.posts[0] == 0) values.insert(values.end(), {floor_dot(modal.frames->line(member), drift), 0});
    for (const FrameMember::End& end : member.ends) values.back() -= state.force[end.hinge] / member.length;
  }
}

/// @param turns  Whether the last component is a rotation.
void append_instant(TimeHistory& history, const Instant& now, bool turns, const std::vector<double>& values) {
  for (std::size_t c = 0; c < history.ground.size(); ++c)
    history.ground[c].push_back(now.ground[turns && c + 1 == history.ground.size() ? 2 : c]);
  for (std::size_t k = 0; k < values.size(); ++k) {
    history.outputs[k].push_back(values[k]);
    if (std::abs(values[k]) > std::abs(history.outputs[k][history.peak_at[k]]))
      history.peak_at[k] = history.time.size();
  }
  history.time.push_back(now.time);
}

}  // namespace

NamedHistory yielding_history(const InelasticBatch& batch, std::vector<Quantity> displacements,
                              const Components& components, const SolverSettings& settings,
                              std::size_t storey) {
  const YieldingTrace trace(batch, components, settings);
  const YieldingLayout layout{displacements.size(),
                              {batch.shape.hysteresis, batch.shape.along, batch.shape.across},
                              trace.response().outcome,
                              trace.intensity()};
  NamedHistory found{yielding_outputs(std::move(displacements), layout), {}, layout};
  TimeHistory& history = found.history;
  history.ground.resize(components.size());
  history.outputs.resize(found.outputs.size());
  history.peak_at.resize(found.outputs.size());

  const std::size_t stride = trace.steps() / most_even_instants + 1;
  const bool turns =
      std::ranges::any_of(trace.frame().modes, [](const auto& mode) { return mode.drive[2] != 0; });
  std::size_t step = 0;
  std::vector<double> values;
  const InelasticResponse traced = trace.run([&](const Instant& now, const Energies& energies) {
    values = trace.frame().measure(batch.shape, trace.frame().drifts(now.floor.modal));
    values.erase(values.begin(),
                 values.begin() + static_cast<std::ptrdiff_t>(storey * batch.shape.storey_outputs()));
    values.resize(layout.displacements);
    bool kept = step++ % stride == 0;
    for (std::size_t k = 0; k < values.size(); ++k)
      kept = kept || std::abs(values[k]) >
                         std::abs(history.outputs[k].empty() ? 0 : history.outputs[k][history.peak_at[k]]);
    append_elements(values, batch.shape, trace.frame(), now.floor, storey);
    values.insert(values.end(), energies.begin(), energies.end());
    if (kept && std::isfinite(values.back())) append_instant(history, now, turns, values);
  });
  if (layout.outcome != Outcome::unconverged) found.yielding->outcome = traced.outcome;
  return found;
}

}  // namespace eccentra
