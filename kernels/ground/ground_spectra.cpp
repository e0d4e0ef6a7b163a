#include "kernels/ground/ground_spectra.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/ground/fourier.hpp"

namespace eccentra {
namespace {

// At the longest stride, a piece still has a whole number of the widest vectors.
constexpr std::size_t piece_unit = longest_fourier_stride * 16;

// The window falls by this factor over a piece. It only has to keep undamped resonance finite, since Hall's
// correction removes the wrap-around; a steeper one would magnify round-off.
constexpr double window_fall = 4;

}  // namespace

PieceShape fitted_pieces(std::size_t steps, std::size_t longest) {
  const std::size_t longest_hop =
      std::clamp<std::size_t>(longest, piece_unit, 16384) - longest_fourier_stride;
  const std::size_t pieces = (steps + longest_hop - 1) / longest_hop;
  const std::size_t length =
      fast_fourier_length((steps + pieces - 1) / pieces + longest_fourier_stride, piece_unit);
  return {length, length - longest_fourier_stride};
}

template <class Real>
GroundSpectra<Real> make_ground_spectra(const Ground& ground, PieceShape shape) {
  const std::size_t length = shape.length;
  const auto span = static_cast<double>(length);
  GroundSpectra<Real> spectra{.length = length,
                              .hop = shape.hop,
                              .components = ground.components,
                              .decay = std::log(window_fall) / span};
  std::vector<double> window;
  for (std::size_t n = 0; n < length; ++n) {
    const double growth = std::exp(spectra.decay * static_cast<double>(n));
    window.push_back(1 / (growth * span));
    spectra.growth.push_back(static_cast<Real>(growth));

    const double turns = static_cast<double>(n) / span - (n > length / 2 ? 1 : 0);
    const double half_sine = std::sin(std::numbers::pi * turns);
    const double radius = std::exp(spectra.decay);
    spectra.shift_real.push_back(
        static_cast<Real>(std::expm1(spectra.decay) - 2 * radius * half_sine * half_sine));
    spectra.shift_imaginary.push_back(static_cast<Real>(radius * std::sin(2 * std::numbers::pi * turns)));
  }

  const FourierTransform<double> forward(length, FourierDirection::forward);
  FourierTransform<double>::Buffer piece(length);
  FourierTransform<double>::Buffer spectrum(length);
  for (std::size_t first = 0; first < ground.steps; first += spectra.hop) {
    for (std::size_t component = 0; component < ground.components; ++component) {
      const double* samples = &ground.samples[component * ground.pitch() + first];
      for (std::size_t n = 0; n < length; ++n)
        piece[n] = first + n < ground.steps ? samples[n] * window[n] : 0;
      forward(piece, spectrum);
      for (const std::complex<double>& bin : spectrum) {
        spectra.real.push_back(static_cast<Real>(bin.real()));
        spectra.imaginary.push_back(static_cast<Real>(bin.imag()));
      }
    }
  }
  return spectra;
}

template GroundSpectra<float> make_ground_spectra(const Ground&, PieceShape);
template GroundSpectra<double> make_ground_spectra(const Ground&, PieceShape);

}  // namespace eccentra
