#include "engine/motions/spectral_displacement.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu_processor.hpp"
#include "kernels/elastic/peaks.hpp"
#include "records/rotation.hpp"

namespace eccentra {

SolverSettings spectrum_settings(SolverSettings campaign) {
  constexpr double spectrum_tolerance = 1e-5;
  campaign.precision = Precision::binary64;
  if (campaign.interpolation == Interpolation::linear)  // otherwise it could outgrow the limit on resampling
    campaign.tolerance = std::min(campaign.tolerance, spectrum_tolerance);
  return campaign;
}

double SpectralDisplacements::at(double frequency, double damping) {
  if (const auto found = known_.find({frequency, damping}); found != known_.end()) return found->second;
  const ModalBatch oscillator{1, 1, {frequency}, {damping}, {1}};
  Job job{&oscillator, &motion_};
  CpuProcessor backend;
  compute_peaks(backend, std::span(&job, 1));
  return known_[{frequency, damping}] = job.peaks.front();
}

double mean_spectral_displacement(const Components& components, double frequency, double damping,
                                  const SolverSettings& campaign) {
  double mean = 1;
  const Components horizontals = horizontals_of(components);
  for (const auto& component : horizontals)
    mean *= std::pow(SpectralDisplacements(*component, campaign).at(frequency, damping),
                     1 / static_cast<double>(horizontals.size()));
  return mean;
}

}  // namespace eccentra
