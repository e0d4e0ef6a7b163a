#include "kernels/ground/fourier.hpp"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <type_traits>
#include <utility>

namespace eccentra {
namespace {

std::mutex fftw_planner_mutex;  // only execution is thread-safe in FFTW

// Out-of-place complex transforms leave their input alone, though FFTW's signatures do not say so.
fftw_complex* fftw_data(const FourierTransform<double>::Buffer& buffer) {
  return reinterpret_cast<fftw_complex*>(const_cast<std::complex<double>*>(buffer.data()));
}
fftwf_complex* fftw_data(const FourierTransform<float>::Buffer& buffer) {
  return reinterpret_cast<fftwf_complex*>(const_cast<std::complex<float>*>(buffer.data()));
}

}  // namespace

template <class Real>
FourierTransform<Real>::FourierTransform(std::size_t length, FourierDirection direction) {
  // Never destroyed: plans last as long as the process, whose other threads may still be using them.
  static auto& plans = *new std::map<std::pair<std::size_t, FourierDirection>, void*>;
  const std::scoped_lock lock(fftw_planner_mutex);
  void*& plan = plans[{length, direction}];
  if (plan == nullptr) {
    const Buffer in(length);
    const Buffer out(length);
    const int sign = direction == FourierDirection::forward ? FFTW_FORWARD : FFTW_BACKWARD;
    if constexpr (std::is_same_v<Real, float>) {
      plan = fftwf_plan_dft_1d(static_cast<int>(length), fftw_data(in), fftw_data(out), sign, FFTW_ESTIMATE);
    } else {
      plan = fftw_plan_dft_1d(static_cast<int>(length), fftw_data(in), fftw_data(out), sign, FFTW_ESTIMATE);
    }
  }
  plan_ = plan;
}

template <class Real>
void FourierTransform<Real>::operator()(const Buffer& in, Buffer& out) const {
  if constexpr (std::is_same_v<Real, float>) {
    fftwf_execute_dft(static_cast<fftwf_plan>(plan_), fftw_data(in), fftw_data(out));
  } else {
    fftw_execute_dft(static_cast<fftw_plan>(plan_), fftw_data(in), fftw_data(out));
  }
}

template class FourierTransform<float>;
template class FourierTransform<double>;

std::size_t fast_fourier_length(std::size_t length, std::size_t unit) {
  for (std::size_t cofactor = std::max<std::size_t>(1, (length + unit - 1) / unit);; ++cofactor) {
    std::size_t rest = cofactor;
    for (const std::size_t prime : {2, 3, 5})
      while (rest % prime == 0) rest /= prime;
    if (rest == 1) return cofactor * unit;
  }
}

}  // namespace eccentra
