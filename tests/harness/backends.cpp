#include "tests/harness/backends.hpp"

#include <hwy/targets.h>

#include <catch2/catch.hpp>
#include <set>
#include <string>

#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra::test {

void on_every_simd_target(const std::function<void(Backend&)>& check) {
  struct RestoreTargets {
    ~RestoreTargets() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  std::set<std::string> seen;
  for (auto targets = hwy::SupportedTargets(); targets != 0; targets &= targets - 1) {
    hwy::SetSupportedTargetsForTest(targets);  // the lowest bit is the best target
    hwy::GetChosenTarget().Update(targets);
    CpuBackend backend;
    if (!seen.insert(backend.description()).second) continue;
    INFO(backend.description());
    check(backend);
  }
}

void on_every_backend(const std::function<void(Backend&)>& check) { on_every_simd_target(check); }

void by_every_method(const SolverSettings& base, const std::function<void(const SolverSettings&)>& check) {
  for (const Method method : {Method::exact, Method::newmark, Method::fft}) {
    for (const Precision precision : {Precision::binary32, Precision::binary64}) {
      SolverSettings settings = base;
      settings.method = method;
      settings.precision = precision;
      if (precision == Precision::binary32 && settings.tolerance < finest_single_tolerance) continue;
      INFO(name_of(method) << ", " << name_of(settings.precision) << ", " << name_of(settings.interpolation)
                           << ", tolerance " << settings.tolerance);
      check(settings);
    }
  }
}

}  // namespace eccentra::test
