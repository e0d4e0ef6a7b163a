#pragma once

#include <atomic>
#include <cstddef>
#include <map>
#include <mutex>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/ground/ground.hpp"
#include "kernels/ground/ground_spectra.hpp"

namespace eccentra {

/// One record, or several components, and the forms of it that kernels have asked for, each made once. Safe
/// to share among threads.
class Motion {
 public:
  /// @param acceleration  [m/s^2], at least one sample, all finite.
  /// @param dt            [s]
  Motion(std::span<const double> acceleration, double dt, const SolverSettings& settings);

  /// Two components of equal length that start together.
  Motion(std::span<const double> first, std::span<const double> second, double dt,
         const SolverSettings& settings);

  /// Up to `most_components` likewise.
  Motion(const std::vector<std::span<const double>>& components, double dt, const SolverSettings& settings);

  std::size_t components() const { return components_.size(); }
  double dt() const { return dt_; }
  std::size_t samples() const { return components_.front().size(); }
  const SolverSettings& settings() const { return settings_; }

  /// Roughly what it holds by now.
  std::size_t bytes() const { return bytes_; }

  const Ground& ground(Sampling sampling) const;

  template <class Real>
  const GroundSpectra<Real>& spectra(Sampling sampling, PieceShape shape) const;

 private:
  template <class Real>
  using SpectraCache = std::map<std::pair<Sampling, PieceShape>, GroundSpectra<Real>>;

  void add_component(std::span<const double> acceleration);

  std::vector<std::vector<double>> components_;
  double dt_;
  SolverSettings settings_;
  mutable std::atomic<std::size_t> bytes_ = 0;
  mutable std::mutex mutex_;
  mutable std::map<Sampling, Ground> grounds_;
  mutable std::tuple<SpectraCache<float>, SpectraCache<double>> spectra_;
};

}  // namespace eccentra
