#pragma once

// A building of rigid floors and the elements that join them, from a user's file or from a family. Units are
// SI.

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <cmath>
#include "engine/mechanics/building_units.hpp"
#include "engine/mechanics/geometry.hpp"
#include "engine/mechanics/plane_frame.hpp"
#include "engine/mechanics/soil.hpp"
#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// How a shear spring yields.
struct ElementStrength {
  double force = 0;  ///< At first yield [N].
  Hysteresis hysteresis = Hysteresis::bilinear;
  SpringLaw law;
};

/// A viscous damper across a storey. Its force is coefficient x speed^exponent.
struct Damper {
  std::string name;
  PlanVector position{};
  double angle = 0;
  double coefficient = 0;
  double exponent = 1;
  double brace = HUGE_VAL;  ///< The stiffness in series with it [N/m].

  bool is_dashpot() const { return exponent == 1 && std::isinf(brace); }
};

/// Whatever joins a floor to the one below. In each of two perpendicular directions it is a shear spring at
/// mid-height, in series with a flexural spring if it bends. A prismatic member is exactly that, with
/// stiffnesses 12 EI / h^3 and EI / h.
struct Element {
  std::string name;
  PlanVector position{};
  double angle = 0;                  ///< Of the first direction, in degrees anticlockwise from x.
  std::array<double, 2> shear{};     ///< [N/m]
  std::array<double, 2> flexural{};  ///< [N m/rad]; 0 for a spring that ignores the slopes of its ends.
  double torsional = 0;              ///< About its own axis [N m/rad].
  std::optional<ElementStrength> strength;  ///< Along the first direction, of an element that does not bend.
  /// If present, this is what acts along the first direction. The `shear` there then only describes it.
  std::shared_ptr<const PlaneFrame> frame;
  /// A bearing is alike in every direction, and any strength is that of its resultant force.
  bool is_bearing = false;
  double viscous = 0;  ///< A bearing's dashpot [N s/m].

  PlanVector direction(std::size_t which) const { return heading(which == 0 ? angle : angle + 90); }
  bool bends() const { return flexural[0] > 0 || flexural[1] > 0; }
  bool yields() const { return strength || (frame && frame->yields()); }
};

/// The section of a column, wall or core. Each pair is for sway along the first direction, then the second.
struct MemberSection {
  double young_modulus = 0;
  double shear_modulus = 0;
  std::array<double, 2> second_moment{};
  std::optional<std::array<double, 2>> shear_area;  ///< Without it, shear deformation is neglected.
  double torsion_constant = 0;
};

/// Sets an element's stiffnesses to those of a member of the given height.
void set_stiffness(Element& element, const MemberSection& section, double height);

/// Makes the first direction of an element that bends a frame of one column, of the same stiffness.
/// @param hinge  Its `force` is the moment at which each end yields [N m]; 0 for none.
void make_wall_frame(Element& element, double height, const ElementStrength& hinge);

/// The rectangle whose sides count as a floor's edges.
struct Outline {
  PlanVector low{};
  PlanVector high{};

  double side(std::size_t axis) const { return high[axis] - low[axis]; }
  PlanVector middle() const { return {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}; }
};

/// The least rectangle that holds the elements, with their frames' ends, and one more point.
Outline outline_around(const std::vector<Element>& elements, const PlanVector& point);

/// A storey and the floor on top of it.
struct Storey {
  double height = 0;
  double mass = 0;
  double radius_of_gyration = 0;  ///< About the mass centre.
  PlanVector mass_centre{};
  Outline outline;
  std::vector<Element> elements;
  std::vector<Damper> dampers;
  std::optional<double> clearance;  ///< Of a level of bearings: an edge that moves further has collapsed.
  std::vector<PlanVector> corners;  ///< Of a plan that is a polygon. The outline is then the box around them.

  /// Only the ground storey can be.
  bool is_isolation() const;
};

/// Some floors, as one rigid mass in plan.
struct RigidMass {
  double mass = 0;
  PlanVector centre{};
  double gyration_square = 0;  ///< About that centre.

  void add(const Storey& floor);
};

/// How the ends of bending members slope at a floor. The first three are Thambiratnam and Thevendran's.
enum class SlopeModel {
  held,          ///< Not at all: three unknowns a floor.
  proportional,  ///< In proportion to the members' flexural stiffness: five.
  equal,         ///< All alike: five, their 5DOFA.
  independent,   ///< Each member as it will, as in a frame whose floors do not resist bending.
};

/// The spellings in a building file, in the order above.
std::vector<std::string> slope_model_names();
std::string name_of(SlopeModel model);

/// @throws InputError naming the nearest spelling.
SlopeModel parse_slope_model(const std::string& name);

class GivenModes;

struct Building {
  std::vector<Storey> storeys;  ///< From the ground up.
  SlopeModel slopes = SlopeModel::equal;
  bool p_delta = false;
  /// If present, damping is Rayleigh's, and has its ratio at these two periods [s].
  std::optional<std::array<double, 2>> rayleigh;
  std::optional<double> collapse_drift;           ///< Of any edge, over its storey's height.
  std::optional<double> collapse_ductility;       ///< Of any spring.
  std::optional<Soil> soil;                       ///< Under the centroid of the ground storey's plan.
  std::shared_ptr<const GivenModes> given_modes;  ///< If present, the storeys have no elements.
  BuildingUnits units;                            ///< For people to read.

  double mass() const;
  /// Its own damping of a mode of unit mass [1/s], for a ratio and the mode's frequency [rad/s].
  double viscosity(double ratio, double frequency) const;

  /// The height of each floor above the ground.
  std::vector<double> elevations() const;

  bool bends() const;
  bool has_frames() const;
  bool has_hinged_walls() const;
  /// Whether a storey's drift causes forces in others.
  bool ties_storeys() const { return given_modes || has_frames() || (bends() && slopes != SlopeModel::held); }

  /// Whether any element has a strength.
  bool yields() const;

  bool has_hinges() const;
  bool is_isolated() const { return storeys.front().is_isolation(); }
  bool has_dampers() const;
  bool has_nonlinear_dampers() const;
  /// Whether it has dampers, bearings or soil, and so damping that is not classical.
  bool is_equipped() const { return soil || is_isolated() || has_dampers(); }
  /// Whether a sum of its elastic modes gives all that is reported of it.
  bool is_modal() const {
    return !yields() && !p_delta && !rayleigh && !collapse_drift && !is_isolated() &&
           !has_nonlinear_dampers();
  }
};

/// "dampers and soil", say; empty for none.
std::string equipment_words(bool dampers, bool bearings, bool soil);

/// A force at a floor's mass centre, and a torque.
struct FloorLoad {
  PlanVector force{};
  double torque = 0;
};

/// Loads along one axis that sum to `base_shear`, each in proportion to its floor's mass times its height.
std::vector<FloorLoad> triangular_loads(const Building& building, std::size_t axis, double base_shear);

/// The force that each storey carries, as the sum of the loads at and above its floor, and the torque about
/// its floor's mass centre.
std::vector<FloorLoad> storey_loads(const Building& building, const std::vector<FloorLoad>& loads);

/// How the floors may move besides along y. The symmetric building is the one that may not twist.
struct Freedoms {
  bool twist = true;
  bool across = true;
};

/// "x" or "y".
inline std::string axis_name(std::size_t axis) { return axis == along_x ? "x" : "y"; }

/// The torque of a unit force along `axis` that acts a unit distance along the other axis.
inline double torque_sign(std::size_t axis) { return axis == along_y ? 1 : -1; }

}  // namespace eccentra
