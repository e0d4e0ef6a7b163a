#pragma once

// A rigid floor of unit mass on springs that yield. Its unknowns, at the mass centre, are the sway along the
// main direction, the rotation times the radius of gyration, and the sway across. The mass matrix is then the
// identity, and all three are in metres.

#include <array>
#include <cstddef>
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
  bool degrades;  ///< Whether it uses the option `degradation`.
  bool jumps;     ///< Whether a response can jump as the time step changes.
};

#define ECC_ROW(name, ...) HysteresisRule{Hysteresis::name, __VA_ARGS__},
inline constexpr std::array hysteresis_rules{ECC_HYSTERESIS_RULES(ECC_ROW)};
#undef ECC_ROW

constexpr const HysteresisRule& rule_of(Hysteresis hysteresis) {
  return hysteresis_rules.at(static_cast<std::size_t>(hysteresis));
}

struct FloorSpring {
  double arm = 0;        ///< Its deformation for a unit of the second unknown.
  double stiffness = 0;  ///< [1/s^2]
  double yield = 0;      ///< Its deformation at first yield [m].
};

/// What the systems of a batch have in common.
struct InelasticShape {
  Hysteresis hysteresis = Hysteresis::bilinear;
  std::size_t along = 2;   ///< The first so many springs act along the main direction.
  std::size_t across = 0;  ///< Without these, the third unknown and a second component play no part.

  std::size_t springs() const { return along + across; }
  std::size_t unknowns() const { return across > 0 ? 3 : 2; }
  std::size_t outputs() const { return 2 * unknowns(); }

  bool operator==(const InelasticShape&) const = default;
};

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
};

struct InelasticBatch {
  InelasticShape shape;
  std::vector<InelasticSystem> systems;
};

/// The values are those that results files hold.
enum class Outcome { sound = 0, collapsed = 1, unconverged = 2 };

/// Every number is finite. Unless the outcome is sound, they only say how far the analysis had come.
struct InelasticResponse {
  Outcome outcome = Outcome::sound;
  std::vector<double> peaks;       ///< Of each output [m].
  std::vector<double> residuals;   ///< Each output once the floor has come to rest [m], with its sign.
  std::vector<double> ductility;   ///< Each spring's peak deformation over that at first yield.
  std::vector<double> dissipated;  ///< By each spring [J/kg].

  bool operator==(const InelasticResponse&) const = default;
};

/// The springs' elastic stiffness matrix [1/s^2], without P-delta.
FloorMatrix elastic_stiffness(const InelasticShape& shape, const InelasticSystem& system);

/// How long the free vibration after a record is followed [s].
double free_vibration_time(const InelasticShape& shape, const InelasticSystem& system);

/// For each unknown, the displacement [m] at which P-delta outweighs all that the springs can resist with.
/// It is infinite if there is none.
FloorVector collapse_displacements(const InelasticShape& shape, const InelasticSystem& system);

}  // namespace eccentra
