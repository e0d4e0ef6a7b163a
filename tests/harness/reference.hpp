#pragma once

#include <span>
#include <vector>

#include "kernels/elastic/modal_batch.hpp"
#include "kernels/settings.hpp"

namespace eccentra::test {

/// Peaks as [system][output], the slow and obvious way: classical Runge-Kutta at tiny steps to the end of the
/// horizon, with the sinc interpolant summed term by term. Good to about 1e-8. It shares no code with the
/// kernels.
std::vector<double> reference_peaks(const ModalBatch& systems, std::span<const double> acceleration,
                                    double dt, Interpolation interpolation,
                                    std::span<const double> second_component = {});

/// The same for the textbook Newmark scheme, in its usual three-variable form with sampled peaks.
std::vector<double> reference_newmark_peaks(const ModalBatch& systems, std::span<const double> acceleration,
                                            double dt, const SolverSettings& settings,
                                            std::span<const double> second_component = {});

/// The largest error over a batch, in the contract's measure.
double worst_error(std::span<const double> found, std::span<const double> truth, std::size_t outputs);

}  // namespace eccentra::test
