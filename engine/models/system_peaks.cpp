#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "engine/models/linear_system.hpp"
#include "kernels/cpu_processor.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t outputs_a_task = 256;

/// The kernels judge an output against its system's largest. So each output becomes a system of its own,
/// beside a small one that cannot cancel and sets the floor.
ModalBatch outputs_apart(const ModalBatch& systems, std::size_t first, std::size_t end) {
  const std::size_t modes = systems.modes;
  ModalBatch apart{.modes = modes, .outputs = 2};
  for (std::size_t row = first; row < end; ++row) {
    for (std::size_t m = 0; m < modes; ++m) {
      apart.frequency.push_back(systems.frequency[row / systems.outputs * modes + m]);
      apart.damping.push_back(systems.damping[row / systems.outputs * modes + m]);
      apart.weight.push_back(systems.weight[row * modes + m]);
    }
    for (std::size_t m = 0; m < modes; ++m)
      apart.weight.push_back(1e-3 / error_floor * std::abs(systems.weight[row * modes + m]));
  }
  return apart;
}

void check_own_modes(const ModalBatch& systems, const RecordInfo& record, const SolverSettings& settings) {
  try {
    for (std::size_t m = 0; m < systems.frequency.size(); ++m) {
      validate_mode(settings, systems.frequency[m], systems.damping[m], record.dt);
      validate_sampling(record.samples, first_sampling(settings, systems.frequency[m], record.dt));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("under the record '{}', {}. Check the matrices' units, or keep fewer modes",
                                 record.name, error.what()));
  }
}

}  // namespace

std::vector<double> system_peaks(const ModalBatch& systems, const RecordSet& records,
                                 const SolverSettings& settings) {
  validate(settings);
  for (const RecordInfo& record : records.index()) check_own_modes(systems, record, settings);
  const std::size_t rows = systems.size() * systems.outputs;
  const std::size_t tasks = (rows + outputs_a_task - 1) / outputs_a_task;
  std::vector<double> peaks(records.index().size() * rows);
  tbb::parallel_for(std::size_t{0}, records.index().size() * tasks, [&](std::size_t task) {
    const std::size_t first = task % tasks * outputs_a_task;
    const std::size_t end = std::min(rows, first + outputs_a_task);
    const auto record = records.load(task / tasks);
    const std::vector<double> found =
        cpu_peaks(outputs_apart(systems, first, end), record->acceleration, record->dt, settings);
    for (std::size_t row = first; row < end; ++row)
      peaks[task / tasks * rows + row] = found[2 * (row - first)];
  });
  return peaks;
}

}  // namespace eccentra
