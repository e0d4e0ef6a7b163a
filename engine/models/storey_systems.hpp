#pragma once

// The storeys of stacks, in the form that the kernels solve.

#include <array>
#include <functional>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "engine/mechanics/natural_modes.hpp"
#include "engine/mechanics/stack.hpp"
#include "engine/models/family_options.hpp"
#include "engine/models/grid_point.hpp"
#include "engine/models/work.hpp"
#include "kernels/elastic/modal_batch.hpp"

namespace eccentra::family {

// The drifts at these two gauges are given as the forces that they cause.
constexpr std::size_t shear_gauge = 2;
constexpr std::size_t torque_gauge = 3;

struct Output {
  std::size_t gauge = 0;  ///< Among stack_gauges().
  bool drift = false;     ///< Across the storey, and not from the ground.
  bool twisting = true;   ///< Or else of the building without torsion.
};

/// One storey as a system of modes, which repeat for each component of the motion.
struct StoreySystem {
  struct Reading {
    std::vector<double> weights;  ///< For a length [m].
    double factor = 1;            ///< From that length to the output.
  };

  std::vector<double> frequency;                 ///< [rad/s]
  std::array<std::vector<Reading>, 2> readings;  ///< Of each gauge: displacements, then drifts.

  const Reading& reading(const Output& output) const { return readings[output.drift ? 1 : 0][output.gauge]; }
};

/// A stack with its modes, for a first frequency of 1 without torsion.
class SolvedStack {
 public:
  /// @param stiffness  The ground storey's, as it was designed.
  SolvedStack(Stack stack, double stiffness, Freedoms freedoms);

  /// @param incidence  The direction of each component.
  /// @param turns      Whether a rotation of the base follows them.
  StoreySystem storey_system(std::size_t storey, double period, std::span<const PlanVector> incidence,
                             bool turns) const;

  std::size_t bytes() const {
    return stack_.size() * (512 + floor_unknowns * sizeof(double) * modes_.size());
  }

 private:
  Stack stack_;
  Building building_;
  std::vector<NaturalMode> modes_;
  std::vector<double> turning_;  ///< Each mode's participation in a rotation of the base.
  bool across_;
};

/// The damping ratio of each mode of a point's building.
class ModalDamping {
 public:
  ModalDamping(const GridPoint& point, const FamilyOptions& options);

  /// @param frequency  [rad/s]
  double at(double frequency) const;

 private:
  double ratio_;
  double rayleigh_;  ///< The lower of the frequencies that have that ratio [rad/s]; 0 if all have it.
};

/// Gathers storeys into one batch for each shape and each motion of the base, and each storey only once.
class Batches {
 public:
  explicit Batches(std::size_t components) : components_(components) {}

  /// Adds one system that holds a run of storeys.
  /// @param identity  Equal for equal runs under equal damping and period.
  /// @return The source of each of `outputs` in each storey, as [storey][output].
  const std::vector<PeakSource>& add(const std::vector<double>& identity, const ModalDamping& damping,
                                     const BaseShaking& base, const std::vector<Output>& outputs,
                                     const std::function<std::vector<StoreySystem>()>& make);

  /// The batches and their bases.
  Work take() { return std::move(work_); }

 private:
  std::size_t components_;
  Work work_;
  std::map<std::tuple<std::size_t, std::size_t, BaseShaking>, std::uint32_t> shapes_;
  std::map<std::vector<double>, std::vector<PeakSource>> known_;
};

}  // namespace eccentra::family
