#pragma once

// Ohami and Murakami's closed forms for one storey that is eccentric in one direction, under a flat spectrum.
// Lengths are in radii of gyration about the mass centre, and responses are over that without torsion.

#include <string>

#include "engine/mechanics/section.hpp"

namespace eccentra {

struct IndexPoint {
  double eccentricity = 0;     ///< e
  double frequency_ratio = 1;  ///< j, with stiffness and inertia about the mass centre. It exceeds e.
  double damping = 0.05;       ///< h
};

/// @throws InputError with the cause and the cure.
void validate(const IndexPoint& point);

IndexPoint index_point(const Section& section, double damping);

/// The edge with the larger peak. Neither has it in a symmetric storey, or where j = 1.
enum class SwingingEdge { neither, flexible, stiff };

std::string name_of(SwingingEdge edge);

/// The two indices, from which the dynamic responses follow. Either may be infinite.
struct Indices {
  double basic = 0;         ///< Delta (eq 15).
  double independence = 0;  ///< Lambda (eq 25).

  /// rho, between the two modes (eq 24).
  double correlation() const;

  SwingingEdge swinging_edge() const;

  /// The peak rotation times the radius of gyration (eq 30), and its two factors (eqs 32 and 34).
  double twist() const { return uncorrelated_twist() * correlation_factor(); }
  double uncorrelated_twist() const;
  double correlation_factor() const;

  /// The peak displacement of a point (eq 35).
  /// @param distance  From the mass centre, positive towards the stiff edge.
  double displacement(double distance) const;
};

Indices indices_at(const IndexPoint& point);

/// lambda: how far the squares of the two frequencies lie from their mean, as a share of it (eq 10).
double frequency_spread(const IndexPoint& point);

/// The twist under a static force at the mass centre (eq 41).
double static_twist(const IndexPoint& point);

}  // namespace eccentra
