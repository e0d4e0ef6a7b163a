#pragma once

// The uncoupled elastic peaks that a campaign's ratios and strengths rest on.

#include <map>
#include <utility>

#include "kernels/ground/motion.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// A campaign's settings, tightened: everything divides by these peaks, and they cost little.
SolverSettings spectrum_settings(SolverSettings campaign);

/// Finds each oscillator's peak once, and on its own, so that not even its last digit depends on the others.
class SpectralDisplacements {
 public:
  SpectralDisplacements(const Record& record, const SolverSettings& campaign)
      : motion_(record.acceleration, record.dt, spectrum_settings(campaign)) {}

  /// @param frequency  [rad/s]
  /// @return [m]
  double at(double frequency, double damping);

 private:
  Motion motion_;
  std::map<std::pair<double, double>, double> known_;
};

/// The geometric mean of the components' spectral displacements [m], by which FEMA P695 measures a recording.
double mean_spectral_displacement(const Components& components, double frequency, double damping,
                                  const SolverSettings& campaign);

}  // namespace eccentra
