#include "kernels/ground/motion.hpp"

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"

namespace eccentra {

Motion::Motion(std::span<const double> acceleration, double dt, const SolverSettings& settings)
    : dt_(dt), settings_(settings) {
  if (!(dt > 0 && std::isfinite(dt))) throw InputError("a ground motion's time step must be greater than 0");
  add_component(acceleration);
}

Motion::Motion(std::span<const double> first, std::span<const double> second, double dt,
               const SolverSettings& settings)
    : Motion(std::vector{first, second}, dt, settings) {}

Motion::Motion(const std::vector<std::span<const double>>& components, double dt,
               const SolverSettings& settings)
    : Motion(components.at(0), dt, settings) {
  if (components.size() > most_components) throw InputError("a ground motion has at most three components");
  for (const std::span<const double> component : std::span(components).subspan(1)) {
    if (component.size() != samples())
      throw InputError("the components of a ground motion must be equally long");
    add_component(component);
  }
}

void Motion::add_component(std::span<const double> acceleration) {
  const auto finite = [](double value) { return std::isfinite(value); };
  if (acceleration.empty() || !std::all_of(acceleration.begin(), acceleration.end(), finite))
    throw InputError("a ground motion needs at least one sample, and every sample must be finite");
  components_.emplace_back(acceleration.begin(), acceleration.end());
  bytes_ += acceleration.size_bytes();
}

const Ground& Motion::ground(Sampling sampling) const {
  const std::scoped_lock lock(mutex_);
  if (!grounds_.contains(sampling)) {
    grounds_.emplace(sampling, make_ground(components_, dt_, settings_, sampling));
    bytes_ += grounds_.at(sampling).samples.size() * (sizeof(double) + sizeof(float));
  }
  return grounds_.at(sampling);
}

template <class Real>
const GroundSpectra<Real>& Motion::spectra(Sampling sampling, PieceShape shape) const {
  const Ground& source = ground(sampling);
  const std::scoped_lock lock(mutex_);
  auto& cache = std::get<SpectraCache<Real>>(spectra_);
  const std::pair key{sampling, shape};
  if (!cache.contains(key)) {
    cache.emplace(key, make_ground_spectra<Real>(source, shape));
    bytes_ += (2 * cache.at(key).real.size() + 3 * shape.length) * sizeof(Real);
  }
  return cache.at(key);
}

template const GroundSpectra<float>& Motion::spectra(Sampling, PieceShape) const;
template const GroundSpectra<double>& Motion::spectra(Sampling, PieceShape) const;

}  // namespace eccentra
