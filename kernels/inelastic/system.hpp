#pragma once

// A rigid floor of unit mass on springs that yield. Its unknowns, at the mass centre, are the sway along the
// main direction, the rotation times the radius of gyration, and the sway across. The mass matrix is then the
// identity, and all three are in metres. A building of many storeys is described by a YieldingModes
// (yielding_modes.hpp).

#include <array>
#include <cmath>
#include <compare>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "kernels/inelastic/source/rule_table.h"

namespace eccentra {

using FloorVector = std::array<double, 3>;
using FloorMatrix = std::array<FloorVector, 3>;

inline constexpr std::size_t most_springs_each_way = 12;

#define ECC_ROW(name, ...) name,
enum class Hysteresis { ECC_HYSTERESIS_RULES(ECC_ROW) };
#undef ECC_ROW

struct HysteresisRule {
  Hysteresis hysteresis;
  const char* spelling;  ///< In a campaign file.
  double cost;           ///< Of one spring's step on a device, beside that of the floor's own.
  /// Powers of ten by which the free vibration must decay before the springs' place of rest is settled.
  double decades;
  bool degrades;       ///< Whether it uses the option `degradation`.
  bool jumps;          ///< Whether a response can jump as the time step changes.
  bool deteriorates;   ///< Whether it follows a Deterioration, and so can fail.
  std::size_t memory;  ///< The numbers that a kernel keeps for it.
};

#define ECC_ROW(name, ...) HysteresisRule{Hysteresis::name, __VA_ARGS__},
inline constexpr std::array hysteresis_rules{ECC_HYSTERESIS_RULES(ECC_ROW)};
#undef ECC_ROW

constexpr const HysteresisRule& rule_of(Hysteresis hysteresis) {
  return hysteresis_rules.at(static_cast<std::size_t>(hysteresis));
}

/// Ibarra, Medina and Krawinkler's backbone and its cyclic decay, in units of first yield.
struct Deterioration {
  double capping = 1e6;       ///< The deformation at the greatest force.
  double post_capping = 1e6;  ///< From there to where the falling line would reach no force.
  double residual = 0;        ///< The force below which it does not fall until it breaks.
  double ultimate = 1e6;      ///< The deformation at which it breaks.
  /// Energy capacities: of its strength, its cap, its aim in reloading, and its stiffness in unloading.
  std::array<double, 4> capacity{1e20, 1e20, 1e20, 1e20};
  double exponent = 1;  ///< Of each excursion's share of the energy capacity that is left.

  auto operator<=>(const Deterioration&) const = default;
};

/// What a hysteresis rule is told of a spring. The first two are as in InelasticSystem.
struct SpringLaw {
  double hardening = 0;
  double degradation = 0;
  Deterioration deterioration;
};

struct FloorSpring {
  double arm = 0;        ///< Its deformation for a unit of the second unknown.
  double stiffness = 0;  ///< [1/s^2]
  double yield = 0;      ///< Its deformation at first yield [m].
};

/// The shape of a building of many storeys.
struct TallShape {
  std::size_t freedoms = 2;       ///< Of each storey: 2, or 3 if it moves across as well.
  std::size_t drifts = 0;         ///< Outputs of each storey that follow its drift.
  std::size_t displacements = 0;  ///< Further ones, that follow its floor.
  std::vector<std::size_t>
      ends;  ///< For each storey from the ground up, the number of springs up to its top.
  std::vector<Hysteresis> rules;  ///< Of each spring.

  auto operator<=>(const TallShape&) const = default;
};

/// What the systems of a batch have in common.
struct InelasticShape {
  Hysteresis hysteresis = Hysteresis::bilinear;
  std::size_t along = 2;          ///< The first so many springs act along the main direction.
  std::size_t across = 0;         ///< Without these, the third unknown and a second component play no part.
  std::optional<TallShape> tall;  ///< If present, it stands for the members above.

  std::size_t storeys() const { return tall ? tall->ends.size() : 1; }
  std::size_t springs() const { return tall ? tall->rules.size() : along + across; }
  std::size_t freedoms() const { return tall ? tall->freedoms : 2 + (across > 0 ? 1 : 0); }
  std::size_t unknowns() const { return storeys() * freedoms(); }
  std::size_t storey_outputs() const { return tall ? tall->drifts + tall->displacements : 2 * freedoms(); }
  std::size_t outputs() const { return storeys() * storey_outputs(); }

  /// The number of springs below a storey, which may be the one past the top.
  std::size_t first_spring(std::size_t storey) const {
    return storey == 0 ? 0 : (tall ? tall->ends[storey - 1] : springs());
  }

  const HysteresisRule& rule(std::size_t spring) const {
    return rule_of(tall ? tall->rules[spring] : hysteresis);
  }

  auto operator<=>(const InelasticShape&) const = default;
};

struct YieldingModes;

struct InelasticSystem {
  std::vector<FloorSpring> springs;
  double hardening = 0;    ///< Stiffness after yield over that before; from 0 to under 1.
  double degradation = 0;  ///< Peak-oriented springs unload at ductility^-degradation of their stiffness.
  double gravity = 0;      ///< P-delta takes this stiffness [1/s^2] from every unknown.
  double collapse_ductility = 1e6;
  FloorMatrix damping{};                ///< [1/s]
  std::array<FloorVector, 2> drive{};   ///< The direction of each component of the ground's motion.
  std::array<FloorVector, 6> weight{};  ///< Each output's displacement for a unit of each unknown.

  // Of the elastic modes without P-delta. They set the step and the length of the free vibration.
  double slowest = 0;  ///< [rad/s]
  double fastest = 0;  ///< [rad/s]
  double damping_ratio = 0;

  Deterioration deterioration;
  double collapse_drift = HUGE_VAL;  ///< Of any edge [m].
  double drift_unit = 1;             ///< That of a Capacity's curve [m].
  double intensity = 1;              ///< The scale factor on the ground's motion.
  /// A tall system must have one. It then stands for `gravity`, `damping`, `drive`, `weight` and the arms.
  std::shared_ptr<const YieldingModes> frame;
  std::vector<SpringLaw> laws;          ///< Of each spring, if they differ.
  double most_free_periods = HUGE_VAL;  ///< Cuts short the free vibration after the record.

  SpringLaw law(std::size_t spring) const {
    return laws.empty() ? SpringLaw{hardening, degradation, deterioration} : laws[spring];
  }
};

/// Asks for the least intensity at which each system collapses.
struct CollapseQuery {
  double tolerance = 0.02;       ///< Relative.
  double highest = 100;          ///< No intensity above this is tried. One near first yield should be 1.
  std::size_t curve_points = 0;  ///< At which to find the response on the way.
};

struct InelasticBatch {
  InelasticShape shape;
  std::vector<InelasticSystem> systems;
  std::optional<CollapseQuery> collapse;
};

/// The values are those that results files hold.
enum class Outcome { sound = 0, collapsed = 1, unconverged = 2 };

/// What a search for collapse found.
struct Capacity {
  /// The least that collapses the system. If the search met no collapse, the highest that it is known to
  /// stand.
  double intensity = 0;
  double standing = 0;  ///< The highest that it stands, below any collapse.
  /// The largest drift of an edge, in the system's `drift_unit`, at evenly spaced intensities up to
  /// `standing`.
  std::vector<double> curve;

  bool operator==(const Capacity&) const = default;
};

/// Every number is finite. Unless the outcome is sound, they only say how far the analysis had come.
struct InelasticResponse {
  Outcome outcome = Outcome::sound;
  std::vector<double> peaks;       ///< Of each output [m].
  std::vector<double> residuals;   ///< Each output once the floor has come to rest [m], with its sign.
  std::vector<double> ductility;   ///< Each spring's peak deformation over that at first yield.
  std::vector<double> dissipated;  ///< By each spring [J/kg].
  /// Relative, in the measure of response_error(), or of a collapse intensity; 1 if nothing better is known.
  double error_estimate = 0;
  /// How near a spring came to a jump of its rule before the last peak, in deformations at first yield.
  double margin = 1;
  std::size_t storey = 0;  ///< That collapsed first, from 0.
  /// After a search. The outcome and the storey are then those at its intensity, and the lists above are
  /// empty.
  std::optional<Capacity> capacity;
  /// For so many of its last periods, every spring was stiff enough to bear its share of the weight.
  double firm_periods = 0;

  bool operator==(const InelasticResponse&) const = default;
};

/// So many storeys of one floor's shape. Each has the drifts of its edges as its first outputs, two for each
/// direction in which it moves, and then the displacements of one floor's system.
InelasticShape stacked_shape(const InelasticShape& storey, std::size_t storeys);

/// The springs' elastic stiffness matrix [1/s^2], without P-delta.
FloorMatrix elastic_stiffness(const InelasticShape& shape, const InelasticSystem& system);

/// How long the free vibration after a record is followed [s].
double free_vibration_time(const InelasticShape& shape, const InelasticSystem& system);

}  // namespace eccentra
