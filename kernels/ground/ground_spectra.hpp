#pragma once

#include <compare>
#include <cstddef>

#include "kernels/aligned_vector.hpp"
#include "kernels/ground/ground.hpp"

namespace eccentra {

/// The longest stride, in steps, at which the FFT method delivers states. Its strides are powers of two.
inline constexpr std::size_t longest_fourier_stride = 16;

/// A ground motion is transformed in pieces of `length` samples that start `hop` apart.
struct PieceShape {
  std::size_t length = 0;
  std::size_t hop = 0;

  auto operator<=>(const PieceShape&) const = default;
};

/// The shape that wastes least on a ground of this many steps; most records take one piece.
/// @param longest  Roughly, in steps. It bounds the memory for the states of many modes.
PieceShape fitted_pieces(std::size_t steps, std::size_t longest);

/// Fourier transforms of a ground motion's pieces under an exponential window, exp(-decay n).
template <class Real>
struct GroundSpectra {
  std::size_t length = 0;
  std::size_t hop = 0;
  std::size_t components = 1;
  double decay = 0;
  AlignedVector<Real> real;  ///< [piece][component][bin], divided by `length`
  AlignedVector<Real> imaginary;
  AlignedVector<Real> shift_real;  ///< [bin]: z - 1, where z = exp(decay + 2 pi i bin / length)
  AlignedVector<Real> shift_imaginary;
  AlignedVector<Real> growth;  ///< [n]: exp(decay n), which undoes the window
};

template <class Real>
GroundSpectra<Real> make_ground_spectra(const Ground& ground, PieceShape shape);

}  // namespace eccentra
