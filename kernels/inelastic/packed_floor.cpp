// The modes of one floor, as source/floor_step.h has them.

#include <algorithm>

#include "kernels/elastic/step_operator.hpp"
#include "kernels/inelastic/packed_system.hpp"

namespace eccentra {
namespace {

/// The changes of q and v over a step, for a unit of that.
std::array<double, 2> under_steady_load(const packed::Mode& mode) {
  return {*mode.by[2][0] + *mode.by[3][0], *mode.by[2][1] + *mode.by[3][1]};
}

packed::Mode packed_mode(const YieldingModes::Mode& mode, const YieldingTask& task, double step,
                         double intensity) {
  const SolverSettings& settings = task.motion->settings();
  const double angle = mode.frequency * step;
  const double ratio = mode.damping / (2 * mode.frequency);
  const StepOperator<double> by = task.is_exact()
                                      ? exact_step(angle, ratio, 1)
                                      : newmark_step(angle, ratio, 1, settings.beta, settings.gamma);
  packed::Mode found{.by = {{{by.by_q.q}, {by.by_q.p * angle}},
                            {{by.by_p.q / angle}, {by.by_p.p}},
                            {{-by.by_start.q}, {-by.by_start.p * angle}},
                            {{-by.by_end.q}, {-by.by_end.p * angle}}}};
  const auto [q, v] = under_steady_load(found);
  for (std::size_t k = 0; k < 2; ++k)
    *found.by_owed[k] = (k == 0 ? q : v) + *found.by[0][k] * q + *found.by[1][k] * v;
  for (std::size_t c = 0; c < mode.drive.size(); ++c) *found.drive[c] = -intensity * mode.drive[c];
  *found.compliance = std::min(1 / (angle * angle), unlimited_field);
  for (std::size_t i = 0; i < 3; ++i) *found.coupling[i] = mode.drag[i] * step;
  return found;
}

}  // namespace

void pack_floor(const PackedSystem& floor) {
  const std::size_t count = floor.modal.modes.size();
  double* shapes = floor.at(0, floor.layout.mode(count));
  for (std::size_t m = 0; m < count; ++m) {
    floor.write(0, floor.layout.mode(m),
                packed_mode(floor.modal.modes[m], floor.task, floor.step, floor.system.intensity));
    shapes = std::copy_n(floor.modal.shapes[m].begin(), count, shapes);
  }
}

ModalState floor_state(const PackedSystem& floor) {
  ModalState modes(floor.modal.modes.size());
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const auto mode = floor.read<packed::Mode>(0, floor.layout.mode(m));
    const auto [q, v] = under_steady_load(mode);
    modes[m] = {*mode.q + q * *mode.owed, *mode.v + v * *mode.owed, *mode.plastic_force};
    for (std::size_t i = 0; i < modes.size(); ++i)
      if (*mode.coupling[i] != 0)
        modes[m][2] += *mode.coupling[i] * *floor.read<packed::Mode>(0, floor.layout.mode(i)).v;
  }
  return modes;
}

}  // namespace eccentra
