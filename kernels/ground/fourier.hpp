#pragma once

#include <complex>
#include <cstddef>

#include "kernels/aligned_vector.hpp"

namespace eccentra {

enum class FourierDirection { forward, inverse };

/// An unnormalised complex transform of one length, by FFTW. Plans are estimated, never timed, so results
/// repeat to the bit; they are shared and kept for the life of the process. Safe to use from any thread.
template <class Real>
class FourierTransform {
 public:
  using Buffer = AlignedVector<std::complex<Real>>;

  FourierTransform(std::size_t length, FourierDirection direction);

  /// `in` and `out` are different buffers of at least the transform's length.
  void operator()(const Buffer& in, Buffer& out) const;

 private:
  void* plan_;
};

/// The smallest multiple of `unit` that is at least `length` and whose cofactor has no prime factor above 5.
std::size_t fast_fourier_length(std::size_t length, std::size_t unit);

}  // namespace eccentra
