#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/mechanics/edge.hpp"
#include "engine/provisions/formula.hpp"

namespace eccentra {

/// A rule for the design eccentricity, restated for one storey. The two expressions are in radii, measured
/// from the centre of stiffness towards the centre of mass, and leave out the accidental part.
struct Provision {
  std::string name;
  std::string title;
  std::string source;
  std::string note;
  bool confirmed = true;
  std::optional<Formula> primary;     ///< For the flexible edge.
  std::optional<Formula> secondary;   ///< For the stiff edge.
  std::optional<Formula> accidental;  ///< In plan widths; added to the primary and taken from the secondary.
  bool relief = true;  ///< Whether torsion may take a member below its share of the direct shear.
  /// Whether the two expressions are load cases, each acting on both edges. They are not if they only stand
  /// for a factor on each edge's force.
  bool load_cases = true;
  std::string range;             ///< Its range of validity, in words.
  std::optional<Formula> valid;  ///< Zero outside that range.

  /// Whether it says what an edge is designed for.
  bool governs(Edge edge) const {
    return edge == Edge::flexible ? primary.has_value() : secondary || !relief;
  }
  bool uses_period() const;
  bool covers(const BuildingPoint& point) const { return !valid || (*valid)(point) != 0; }
};

/// The warning for a provision that is not `confirmed`.
inline constexpr const char* unconfirmed_provision =
    "this provision could not be confirmed from its source; compare it with the code's text";

/// A typed formula as a provision for one edge.
Provision provision_from(const Formula& formula, Edge edge);

/// The eccentricity [radii] that gives an edge the displacement it is designed for. At the stiff edge that
/// is the worse of the provision's load cases, in either direction: where the torque swings the edge
/// backwards, its members are designed for that movement.
double design_eccentricity(const Provision& provision, Edge edge, const BuildingPoint& point,
                           bool with_accidental);

/// @throws InputError naming the nearest.
const Provision& find_provision(const std::vector<Provision>& provisions, const std::string& name);

}  // namespace eccentra
