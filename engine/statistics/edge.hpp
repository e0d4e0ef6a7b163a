#pragma once

// The step from an edge's peak displacement to an effective eccentricity, and back. Statistics, fits, checks
// and reports take the disc's statics from here alone.

#include <string>

namespace eccentra {

enum class Edge { flexible, stiff };

/// "flexible" or "stiff".
inline std::string name_of(Edge edge) { return edge == Edge::flexible ? "flexible" : "stiff"; }

/// The stored variable that holds the edge's peak displacement.
inline std::string peak_variable(Edge edge) { return name_of(edge) + "_edge"; }

/// +1 if a larger eccentricity moves the edge further, and -1 if a smaller one does.
inline double severe_sign(Edge edge) { return edge == Edge::flexible ? 1 : -1; }

/// Whether the two formulas below hold for a kind of model.
inline bool has_effective_eccentricity(const std::string& model) { return model == "disc"; }

/// e_e, in radii: where the storey shear must act to move the edge as far as the earthquake did
/// (Chandler and Hutchinson, eq 12).
/// @param ratio  R, the edge's peak over the spectral displacement.
inline double effective_eccentricity(Edge edge, double ratio, double frequency_ratio) {
  return severe_sign(edge) * frequency_ratio * frequency_ratio / 2 * (ratio - 1);
}

/// R under a static shear that acts at `eccentricity` (eq 11): the inverse of the above.
inline double displacement_ratio(Edge edge, double eccentricity, double frequency_ratio) {
  return 1 + severe_sign(edge) * 2 * eccentricity / (frequency_ratio * frequency_ratio);
}

/// The plan's width, in radii. Lengths in radii (e_r) are this many times those in widths (e_s).
inline constexpr double radii_in_width = 2;

}  // namespace eccentra
