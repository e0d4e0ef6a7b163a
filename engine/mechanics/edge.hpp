#pragma once

// The step from an edge's peak displacement to an effective eccentricity, and back. Statistics, fits, checks
// and reports take a storey's statics from here alone.

#include <string>

#include "engine/mechanics/section.hpp"
#include "support/suggest.hpp"

namespace eccentra {

enum class Edge { flexible, stiff };

/// "flexible" or "stiff".
inline std::string name_of(Edge edge) { return edge == Edge::flexible ? "flexible" : "stiff"; }

/// @throws InputError naming the nearest spelling.
inline Edge parse_edge(std::string_view name) {
  return static_cast<Edge>(find_name("edge", name, {name_of(Edge::flexible), name_of(Edge::stiff)}));
}

/// +1 if a larger eccentricity moves the edge further, and -1 if a smaller one does.
inline double severe_sign(Edge edge) { return edge == Edge::flexible ? 1 : -1; }

/// The eccentricity at which a static shear's torque moves the edge as far as the shear itself does. It is
/// R_f^2 / 2 for the disc.
inline double edge_lever(Edge edge, const Section& section) {
  return section.torsional_square / (edge == Edge::flexible ? section.flexible_arm : section.stiff_arm());
}

/// e_e, in radii: where the storey shear must act to move the edge as far as the earthquake did
/// (Chandler and Hutchinson, eq 12).
/// @param ratio  The edge's peak over that without torsion.
inline double effective_eccentricity(Edge edge, double ratio, const Section& section) {
  return severe_sign(edge) * edge_lever(edge, section) * (ratio - 1);
}

/// The displacement ratio under a static shear that acts at `eccentricity` (eq 11): the inverse of the above.
inline double displacement_ratio(Edge edge, double eccentricity, const Section& section) {
  return 1 + severe_sign(edge) * eccentricity / edge_lever(edge, section);
}

/// The plan's width, in radii. Lengths in radii (e_r) are this many times those in widths (e_s).
inline constexpr double radii_in_width = 2;

}  // namespace eccentra
