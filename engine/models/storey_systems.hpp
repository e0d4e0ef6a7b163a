#pragma once

// The storeys of stacks, in the form that the kernels solve.

#include <array>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "engine/mechanics/stack.hpp"
#include "kernels/elastic/modal_batch.hpp"

namespace eccentra::family {

// The outputs are four displacements of the floor, the same four across the storey (of which the last two are
// stored as the forces that they cause), and the drift without torsion.
constexpr std::size_t coupled_outputs = 8;
constexpr std::size_t drift_output = 4;
constexpr std::size_t shear_output = 6;
constexpr std::size_t torque_output = 7;
constexpr std::size_t uncoupled_output = 8;

/// One storey as a system of modes.
struct StoreySystem {
  std::vector<double> frequency;                             ///< [rad/s]
  std::array<std::vector<double>, coupled_outputs> weights;  ///< Each for a length [m].
  std::array<double, coupled_outputs> factors;               ///< From that length to the output.
};

/// @param period  The first without torsion [s].
StoreySystem storey_system(const Stack& stack, const StackModes& modes, std::size_t storey, double period);

/// Gathers storeys into one batch for each shape, and each storey only once.
class Batches {
 public:
  /// Where a stored value comes from.
  struct Source {
    std::size_t batch = 0;
    std::size_t peak = 0;
    double factor = 1;
  };

  /// Adds one system that holds a run of storeys.
  /// @param identity  Equal for equal runs under equal damping and period.
  /// @return The source of each of `outputs` in each storey, as [storey][output].
  const std::vector<Source>& add(const std::vector<double>& identity, double damping,
                                 const std::vector<std::size_t>& outputs,
                                 const std::function<std::vector<StoreySystem>()>& make);

  std::vector<ModalBatch> take() { return std::move(batches_); }

 private:
  std::vector<ModalBatch> batches_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> shapes_;
  std::map<std::vector<double>, std::vector<Source>> known_;
};

}  // namespace eccentra::family
