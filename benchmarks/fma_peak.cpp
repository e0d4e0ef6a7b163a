// Prints, as JSON, how many fused multiply-adds one core does in a second with its widest vectors.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/fma_peak.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include <cstddef>
#include <cstdio>
#include <ctime>

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
double fma_rate() {
  constexpr std::size_t chains = 12;  // enough independent sums to fill two pipelines
  constexpr std::size_t rounds = 40'000'000;
  const hn::ScalableTag<Real> tag;
  volatile Real opaque = Real{1} / 2;
  const auto factor = hn::Set(tag, opaque);
  hn::Vec<decltype(tag)> sums[chains];
#pragma GCC unroll 12
  for (auto& sum : sums) sum = hn::Set(tag, opaque);

  const std::clock_t start = std::clock();  // processor time, which other programs cannot inflate
  for (std::size_t round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
#pragma GCC unroll 12
  for (const auto& sum : sums) opaque = hn::GetLane(sum);
  const double spent = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return static_cast<double>(rounds * chains * hn::Lanes(tag)) / spent;
}

void print_fma_rates() {
  std::printf("{\"target\": \"%s\", \"single\": %.4g, \"double\": %.4g}\n", hwy::TargetName(HWY_TARGET),
              fma_rate<float>(), fma_rate<double>());
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eccentra {

HWY_EXPORT(print_fma_rates);
void measure() { HWY_DYNAMIC_DISPATCH(print_fma_rates)(); }

}  // namespace eccentra

int main() { eccentra::measure(); }
#endif
