// States at the ends of strides, through the frequency domain.
//
// With eta = sqrt(1 - damping^2), a mode's complex coordinate w = p + (damping + i eta) q obeys
// w' = mu w + c0 a + c1 a' from one sample to the next. Its transfer function is therefore
// c1 + (c0 + c1 mu) / (z - mu): the continuous one, summed over the images of linear interpolation.

#if defined(ECCENTRA_TRANSFORM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_TRANSFORM_INL
#undef ECCENTRA_TRANSFORM_INL
#else
#define ECCENTRA_TRANSFORM_INL
#endif

#include <cmath>
#include <complex>

#include "kernels/elastic/simd/operators-inl.hpp"
#include "kernels/ground/fourier.hpp"
#include "kernels/ground/ground_spectra.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
class PieceTransform {
 public:
  explicit PieceTransform(const GroundSpectra<Real>& spectra)
      : spectra_(spectra), folded_(spectra.length), response_(spectra.length) {}

  /// Fills points 1 to `count` of one mode, `modes` apart in `states`, over one piece of the ground.
  /// @param piece   Counts the pieces of all components, as GroundSpectra holds them.
  /// @param ground  The piece's samples.
  void fill(std::size_t piece, const Real* ground, const ModeLanes<Real>& mode,
            const StepOperator<WideLanes<Real>>& whole_step, const StrideOperator<Real>& operation,
            std::size_t stride, std::size_t count, std::size_t modes, States<Real>* states) {
    const FourierTransform<Real> inverse(spectra_.length / stride, FourierDirection::inverse);
    const States<Real> start = states[0];
    States<Real> by_real;
    States<Real> by_imaginary;
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
      const double damping = mode.damping[lane];
      const double eta = std::sqrt(1 - damping * damping);
      const auto coordinate = [=](ModeState<double> x) {
        return std::complex(x.p + damping * x.q, eta * x.q);
      };
      const auto state = [=](std::complex<double> w) {
        return ModeState<double>{w.imag() / eta, w.real() - damping * w.imag() / eta};
      };
      const StepOperator<double> step = lane_of(whole_step, lane);
      const std::complex<double> pole = coordinate(step.by_p);  // mu - 1
      const std::complex<double> residue = coordinate(step.by_start) + coordinate(step.by_end) * (1.0 + pole);
      set_lane(by_real, lane, state(residue));
      set_lane(by_imaginary, lane, state({-residue.imag(), residue.real()}));

      divide_and_fold(piece, pole, stride);
      inverse(folded_, response_);
      for (std::size_t j = 0; j <= count; ++j) {
        states[j * modes].q.lane[lane] = response_[j].real();
        states[j * modes].p.lane[lane] = response_[j].imag();
      }
    }

    // Hall's correction: add the free vibration that takes the periodic solution to the true starting state.
    const Pair<Real> still{splat<Real>(0), splat<Real>(0)};
    Pair<Real> correction = still;
    for (std::size_t j = 0; j <= count; ++j) {
      const Pair<Real> raw = scaled(splat(spectra_.growth[j * stride]), load(states[j * modes]));
      const Pair<Real> direct = scaled(splat(ground[j * stride]), load(operation.taps[stride]));
      const Pair<Real> periodic =
          add_scaled(raw.q, load(by_real), add_scaled(raw.p, load(by_imaginary), direct));
      correction = j == 0 ? add_scaled(splat<Real>(-1), periodic, load(start))
                          : advanced(correction, load(operation.by_q), load(operation.by_p), still);
      store(add_scaled(splat<Real>(1), correction, periodic), states[j * modes]);
    }
    states[0] = start;
  }

 private:
  /// Divides the ground's spectrum by z - mu, and adds up the bins that alias at this stride, so that a
  /// shorter inverse transform gives just the points wanted.
  void divide_and_fold(std::size_t piece, std::complex<double> pole, std::size_t stride) {
    const Tag<Real> tag;
    const std::size_t length = spectra_.length;
    const std::size_t points = length / stride;
    const Real* real = &spectra_.real[piece * length];
    const Real* imaginary = &spectra_.imaginary[piece * length];
    const Real* shift_real = spectra_.shift_real.data();
    const Real* shift_imaginary = spectra_.shift_imaginary.data();
    const Vector<Real> pole_real = splat(static_cast<Real>(pole.real()));
    const Vector<Real> pole_imaginary = splat(static_cast<Real>(pole.imag()));
    Real* folded = reinterpret_cast<Real*>(folded_.data());
    for (std::size_t first = 0; first < points; first += lanes<Real>) {
      Vector<Real> sum_real = hn::Zero(tag);
      Vector<Real> sum_imaginary = hn::Zero(tag);
      for (std::size_t bin = first; bin < length; bin += points) {
        const Vector<Real> x = hn::Sub(hn::Load(tag, shift_real + bin), pole_real);
        const Vector<Real> y = hn::Sub(hn::Load(tag, shift_imaginary + bin), pole_imaginary);
        const Vector<Real> inverse = hn::Div(splat<Real>(1), hn::MulAdd(x, x, hn::Mul(y, y)));
        const Vector<Real> a = hn::Load(tag, real + bin);
        const Vector<Real> b = hn::Load(tag, imaginary + bin);
        sum_real = hn::MulAdd(hn::MulAdd(a, x, hn::Mul(b, y)), inverse, sum_real);
        sum_imaginary = hn::MulAdd(hn::NegMulAdd(a, y, hn::Mul(b, x)), inverse, sum_imaginary);
      }
      hn::StoreInterleaved2(sum_real, sum_imaginary, tag, folded + 2 * first);
    }
  }

  const GroundSpectra<Real>& spectra_;
  typename FourierTransform<Real>::Buffer folded_;
  typename FourierTransform<Real>::Buffer response_;
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
