#include "kernels/inelastic/simd_stepper.hpp"

#include <array>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/inelastic/simd_stepper.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#define FUNCTION static HWY_INLINE
#define GLOBAL
#define UNROLL _Pragma("GCC unroll 6")

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE::inelastic {

namespace hn = hwy::HWY_NAMESPACE;

/// Several vectors, treated as one. A step is a long chain of dependent operations, and independent chains
/// side by side keep the processor busy.
template <class Part, int Count>
struct Bundle {
  Part part[Count];
};

#define ECC_EACH_PART(Result, expression)                             \
  Result result;                                                      \
  UNROLL for (int p = 0; p < Count; ++p) result.part[p] = expression; \
  return result

#define ECC_BUNDLE_OPERATOR(symbol)                                                             \
  template <class Part, int Count>                                                              \
  HWY_INLINE auto operator symbol(const Bundle<Part, Count>& a, const Bundle<Part, Count>& b) { \
    using Result = Bundle<decltype(a.part[0] symbol b.part[0]), Count>;                         \
    ECC_EACH_PART(Result, a.part[p] symbol b.part[p]);                                          \
  }

ECC_BUNDLE_OPERATOR(+)
ECC_BUNDLE_OPERATOR(-)
ECC_BUNDLE_OPERATOR(*)
ECC_BUNDLE_OPERATOR(/)
ECC_BUNDLE_OPERATOR(<)
ECC_BUNDLE_OPERATOR(>)

/// The kernel's source, with a bundle for each number.
template <class Real, int Unknowns, int Count>
struct Kernel {
  using real = Real;
  using Tag = hn::ScalableTag<Real>;
  using lanes = Bundle<hn::Vec<Tag>, Count>;
  using Mask = Bundle<hn::Mask<Tag>, Count>;
  using In = const lanes&;
  static constexpr int unknowns = Unknowns;

  FUNCTION lanes spread(real value) { ECC_EACH_PART(lanes, hn::Set(Tag(), value)); }
  FUNCTION lanes fma(In a, In b, In c) { ECC_EACH_PART(lanes, hn::MulAdd(a.part[p], b.part[p], c.part[p])); }
  FUNCTION lanes fmin(In a, In b) { ECC_EACH_PART(lanes, hn::Min(a.part[p], b.part[p])); }
  FUNCTION lanes fmax(In a, In b) { ECC_EACH_PART(lanes, hn::Max(a.part[p], b.part[p])); }
  FUNCTION lanes fabs(In a) { ECC_EACH_PART(lanes, hn::Abs(a.part[p])); }
  FUNCTION lanes pow(In a, In b) {
    ECC_EACH_PART(lanes, hn::CallExp(Tag(), b.part[p] * hn::CallLog(Tag(), a.part[p])));
  }
  FUNCTION lanes choose(const Mask& mask, In yes, In no) {
    ECC_EACH_PART(lanes, hn::IfThenElse(mask.part[p], yes.part[p], no.part[p]));
  }
  FUNCTION bool any_lane(const Mask& mask) {
    hn::Mask<Tag> any = mask.part[0];
    UNROLL for (int p = 1; p < Count; ++p) any = hn::Or(any, mask.part[p]);
    return !hn::AllFalse(Tag(), any);
  }

  // clang-format off
#include "kernels/inelastic/source/state.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
#include "kernels/inelastic/source/newmark.h"
  // clang-format on

  template <Rule Chosen>
  static HWY_NOINLINE std::uint32_t run(const InelasticTask& task, std::span<Real> group,
                                        std::span<const Real> ground, std::uint32_t first,
                                        std::uint32_t last) {
    const Scheme scheme{static_cast<Real>(task.motion->settings().beta),
                        static_cast<Real>(task.motion->settings().gamma),
                        static_cast<unsigned>(ground.size() / 2 - 2),
                        static_cast<unsigned>(task.stepping.substeps),
                        static_cast<unsigned>(task.batch->shape.along),
                        static_cast<unsigned>(task.batch->shape.springs()),
                        Chosen};
    Floor floor;
    Element springs[ECC_MOST_SPRINGS];
    const std::span<Real> rest = group.subspan(sizeof floor / sizeof(Real));
    std::memcpy(static_cast<void*>(&floor), group.data(), sizeof floor);
    std::memcpy(static_cast<void*>(springs), rest.data(), rest.size_bytes());
    const unsigned next = take_steps(&floor, springs, scheme, ground.data(), first, last);
    std::memcpy(group.data(), &floor, sizeof floor);
    std::memcpy(rest.data(), springs, rest.size_bytes());
    return next;
  }
};

template <class Real, int Count>
std::uint32_t run_for_shape(const InelasticTask& task, std::span<Real> group, std::span<const Real> ground,
                            std::uint32_t first, std::uint32_t last) {
  using OneWay = Kernel<Real, 2, Count>;
  using TwoWay = Kernel<Real, 3, Count>;
#define ECC_ROW(name, ...) \
  std::array{OneWay::template run<OneWay::rule_##name>, TwoWay::template run<TwoWay::rule_##name>},
  const std::array<std::array<decltype(&run_for_shape<Real, Count>), 2>, hysteresis_rules.size()> runs{
      ECC_HYSTERESIS_RULES(ECC_ROW)};
#undef ECC_ROW
  const InelasticShape& shape = task.batch->shape;
  const auto run = runs.at(static_cast<std::size_t>(shape.hysteresis))[shape.unknowns() - 2];
  return run(task, group, ground, first, last);
}

template <class Real>
std::uint32_t run_for_width(const InelasticTask& task, std::span<Real> group, std::span<const Real> ground,
                            std::uint32_t first, std::uint32_t last) {
  using Narrow = Kernel<Real, 2, 1>;
  const std::size_t narrow =
      sizeof(typename Narrow::Floor) + task.batch->shape.springs() * sizeof(typename Narrow::Element);
  return group.size_bytes() == narrow
             ? run_for_shape<Real, 1>(task, group, ground, first, last)
             : run_for_shape<Real, bundled_vectors>(task, group, ground, first, last);
}

}  // namespace eccentra::HWY_NAMESPACE::inelastic

namespace eccentra::HWY_NAMESPACE {

std::size_t inelastic_lanes(bool wide) {
  namespace hn = hwy::HWY_NAMESPACE;
  return wide ? hn::Lanes(hn::ScalableTag<double>()) : hn::Lanes(hn::ScalableTag<float>());
}

std::uint32_t inelastic_single(const InelasticTask& task, std::span<float> group,
                               std::span<const float> ground, std::uint32_t first, std::uint32_t last) {
  return inelastic::run_for_width(task, group, ground, first, last);
}

std::uint32_t inelastic_double(const InelasticTask& task, std::span<double> group,
                               std::span<const double> ground, std::uint32_t first, std::uint32_t last) {
  return inelastic::run_for_width(task, group, ground, first, last);
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eccentra {

HWY_EXPORT(inelastic_lanes);
HWY_EXPORT(inelastic_single);
HWY_EXPORT(inelastic_double);

std::size_t simd_lanes(bool wide) { return HWY_DYNAMIC_DISPATCH(inelastic_lanes)(wide); }

std::uint32_t simd_steps(const InelasticTask& task, std::span<float> group, std::span<const float> ground,
                         std::uint32_t first, std::uint32_t last) {
  return HWY_DYNAMIC_DISPATCH(inelastic_single)(task, group, ground, first, last);
}

std::uint32_t simd_steps(const InelasticTask& task, std::span<double> group, std::span<const double> ground,
                         std::uint32_t first, std::uint32_t last) {
  return HWY_DYNAMIC_DISPATCH(inelastic_double)(task, group, ground, first, last);
}

}  // namespace eccentra
#endif
